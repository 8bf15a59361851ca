#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/formats/source_text.hpp"

namespace catchment::formats {

/// One object of a list in a BMA file.
struct BmaItem {
  std::string_view where;
  /// Its plain values as text, by their keys in lower case.
  std::map<std::string, std::string, std::less<>> fields;

  /// The value of the first of these keys that has one, or else nothing.
  std::string_view field(std::initializer_list<std::string_view> keys) const;
};

struct BmaDocument {
  std::vector<BmaItem> variables;
  std::vector<BmaItem> relationships;
  std::vector<BmaItem> layout;  ///< The variables again, some with names that the model leaves out.
};

/// Refuses text that is not JSON, or has no `Model.Variables`. Does not recurse.
BmaDocument read_bma_document(SourceText& source);

}  // namespace catchment::formats
