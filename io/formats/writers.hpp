#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/model.hpp"

// One writer for each format.
namespace catchment::formats {

/// A model made ready for a format.
struct Export {
  const Model& model;
  std::vector<std::string> identifiers;
  std::vector<Expression> rules;
  std::vector<std::string> notes;

  /// The name that SBML keeps beside the identifier. BoolNet goes by it.
  const std::string& label(Variable v) const;
  /// Each note on a line that starts with `mark`.
  std::string comments(std::string_view mark) const;
};

std::string bnet_text(const Export& exported);
std::string sbml_text(const Export& exported);
std::string aeon_text(const Export& exported);
std::string smv_text(const Export& exported);
bool is_smv_keyword(std::string_view word);

}  // namespace catchment::formats
