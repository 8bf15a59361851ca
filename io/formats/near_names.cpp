// Two names are one letter apart if they share a pattern: a name with a wildcard put in or between its
// letters. So names meet through the hashes of their patterns, and no pair is compared in vain.
#include "io/formats/near_names.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "io/text/characters.hpp"
#include "io/text/suggestion.hpp"

namespace catchment::formats {
namespace {

template <typename Visit>
void for_each_name_pattern(std::string name, Visit visit) {
  constexpr std::size_t kLongestCompared = 64;
  const std::hash<std::string> hash;
  std::transform(name.begin(), name.end(), name.begin(), to_lower);
  visit(hash(name));
  if (name.size() > kLongestCompared) return;
  std::string pattern;
  for (std::size_t i = 0; i <= name.size(); ++i) {
    visit(hash(pattern.assign(name).insert(i, 1, '*')));
    // Any two names of one letter would match, though they have nothing in common.
    if (i < name.size() && name.size() > 1) visit(hash(pattern.assign(name).replace(i, 1, 1, '*')));
  }
}

/// The series that names form by a number (Cdc14, Cdc15) or by a last capital (CycA, CycB, CycD). Their
/// members are one letter apart by design.
class NameSeries {
 public:
  explicit NameSeries(std::span<const std::string> names) {
    for (const std::string& name : names) {
      numbered_.insert(with_numbers_masked(name));
      if (const auto stem = before_last_capital(name)) ++lettered_[*stem];
    }
  }

  /// `name` is none of the names. One that ends in another capital may be chance, so that takes two.
  bool continued_by(std::string_view name) const {
    if (numbered_.contains(with_numbers_masked(name))) return true;
    const auto stem = before_last_capital(name);
    return stem && lettered_.contains(*stem) && lettered_.at(*stem) >= 2;
  }

 private:
  static std::string with_numbers_masked(std::string_view name) {
    std::string masked;
    for (const char c : name) {
      if (!is_digit(c) || !masked.ends_with('0')) masked += is_digit(c) ? '0' : c;
    }
    return masked;
  }

  static std::optional<std::string_view> before_last_capital(std::string_view name) {
    if (name.back() == to_lower(name.back())) return std::nullopt;
    return name.substr(0, name.size() - 1);
  }

  std::unordered_set<std::string> numbered_;
  std::unordered_map<std::string_view, std::size_t> lettered_;
};

}  // namespace

std::vector<NearName> near_names(std::span<const std::string> given, std::span<const std::string> known) {
  if (given.empty()) return {};
  // Sorted by pattern and then by name, so that the order of the file's lines decides nothing.
  std::vector<std::string_view> sorted(known.begin(), known.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::pair<std::size_t, std::size_t>> patterns;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    for_each_name_pattern(std::string(sorted[i]), [&](std::size_t hash) { patterns.emplace_back(hash, i); });
  }
  std::sort(patterns.begin(), patterns.end());

  const NameSeries series(known);
  std::vector<NearName> pairs;
  for (const std::string& name : given) {
    std::optional<NearName> nearest;
    for_each_name_pattern(name, [&](std::size_t hash) {
      if (nearest) return;
      const auto at = std::lower_bound(patterns.begin(), patterns.end(), std::pair(hash, std::size_t{0}));
      if (at == patterns.end() || at->first != hash) return;
      const std::size_t distance = edit_distance(name, sorted[at->second]);
      if (distance <= 1) nearest = {name, sorted[at->second], distance == 0};
    });
    if (nearest && (nearest->by_case || !series.continued_by(name))) pairs.push_back(*nearest);
  }
  std::sort(pairs.begin(), pairs.end(), [](const NearName& a, const NearName& b) {
    return std::tie(b.by_case, a.given) < std::tie(a.by_case, b.given);
  });
  return pairs;
}

}  // namespace catchment::formats
