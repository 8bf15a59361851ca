#pragma once

#include <map>
#include <span>
#include <string>

namespace catchment {

/// What users call phenotypes: "0001=GA" gives the pattern 0001 the name GA.
class PhenotypeNames {
 public:
  PhenotypeNames() = default;
  /// Each item is one "PATTERN=NAME". Throws InputError if a pattern does not fit the markers, or if the
  /// names could not tell two phenotypes apart.
  PhenotypeNames(std::span<const std::string> items, std::size_t marker_count);

  /// The pattern itself if it has no name.
  std::string of(const std::string& pattern) const;
  /// The name of each pattern that has one.
  const std::map<std::string, std::string>& given() const { return names_; }

 private:
  std::map<std::string, std::string> names_;
};

}  // namespace catchment
