#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/model/model.hpp"

namespace catchment {

enum class OutputFormat { Bnet, Sbml, Aeon, Smv };

/// The format of a file named *.bnet, *.sbml, *.xml, *.aeon or *.smv. Throws InputError for any other.
OutputFormat output_format(const std::filesystem::path& path);

struct WrittenModel {
  std::string text;
  /// What the format cannot hold, and what stands in its place. The text has these as comments too.
  std::vector<std::string> notes;
};

/// The model as a file for other tools. A variable that the conditions fix gets a constant rule. Throws
/// LimitError if the file would be too large to read back.
WrittenModel write_model(const Model& model, OutputFormat format);

}  // namespace catchment
