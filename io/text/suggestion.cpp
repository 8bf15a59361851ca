#include "io/text/suggestion.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "io/text/characters.hpp"

namespace catchment {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [](char x, char y) { return formats::to_lower(x) == formats::to_lower(y); };
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> above(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
        row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

std::string did_you_mean(std::string_view given, std::span<const std::string> candidates) {
  constexpr std::size_t kCompared = 100;  // Keeps the search quick for absurdly long names.
  const std::string* nearest = nullptr;
  std::size_t least = SIZE_MAX;
  for (const std::string& candidate : candidates) {
    std::size_t distance =
        2 * edit_distance(given.substr(0, kCompared), std::string_view(candidate).substr(0, kCompared));
    // A name that only lacks a prefix or suffix, such as "v_", is nearly right.
    if (given.size() >= 2 && candidate.find(given) != std::string::npos)
      distance = std::min<std::size_t>(distance, 3);
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest != nullptr ? " Did you mean '" + *nearest + "'?" : "";
}

}  // namespace catchment
