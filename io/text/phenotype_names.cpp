#include "io/text/phenotype_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"

namespace catchment {
namespace {

bool is_phenotype_pattern(const std::string& text, std::size_t marker_count) {
  return text.size() == marker_count && text.find_first_not_of("01*") == std::string::npos;
}

}  // namespace

PhenotypeNames::PhenotypeNames(std::span<const std::string> items, std::size_t marker_count) {
  for (const std::string& item : items) {
    const auto refuse = [&](const std::string& cause) {
      throw InputError(fmt::format("{} {}: {}", mention("name"), item, cause));
    };
    if (marker_count == 0)
      refuse("there are no phenotypes to name. Choose markers with " + mention("markers", "A,B"));
    const std::size_t equals = item.find('=');
    if (equals == std::string::npos || equals + 1 == item.size()) {
      refuse(fmt::format("write PATTERN=NAME, such as {}=Rest", std::string(marker_count, '0')));
    }
    const std::string pattern = item.substr(0, equals);
    const std::string name = item.substr(equals + 1);
    if (!is_phenotype_pattern(pattern, marker_count)) {
      refuse(fmt::format("the pattern needs one 0, 1 or * for each marker, {} in all, in the order of {}",
                         marker_count, mention("markers")));
    }
    if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' '; })) {
      refuse("the name holds a control character. Write it on one line");
    }
    if (name != pattern && is_phenotype_pattern(name, marker_count)) {
      refuse("the name reads as another pattern. Choose another name");
    }
    for (const auto& [other, other_name] : names_) {
      if ((other == pattern) == (other_name == name)) continue;
      refuse(fmt::format("{} is already called '{}'. Give each phenotype one name of its own", other,
                         other_name));
    }
    names_[pattern] = name;
  }
}

std::string PhenotypeNames::of(const std::string& pattern) const {
  const auto found = names_.find(pattern);
  return found == names_.end() ? pattern : found->second;
}

}  // namespace catchment
