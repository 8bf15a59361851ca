#include "engine/search/list_pool.hpp"

#include <algorithm>
#include <iterator>

namespace catchment {

ListPool::ListPool(const Run& run)
    : reservation_(run, "listing the attractors that each state reaches"),
      unions_(run, "listing the attractors that each state reaches") {
  intern({});
}

std::uint32_t ListPool::intern(List list) {
  constexpr std::size_t kEntryBytes = 112;
  const auto [entry, is_new] = ids_.try_emplace(std::move(list), lists_.size());
  if (is_new) {
    lists_.push_back(&entry->first);
    reservation_.grow(kEntryBytes + entry->first.size() * sizeof(std::uint32_t));
  }
  return entry->second;
}

std::uint32_t ListPool::merge(std::uint32_t a, std::uint32_t b) {
  merged_.clear();
  std::set_union(list(a).begin(), list(a).end(), list(b).begin(), list(b).end(), std::back_inserter(merged_));
  if (merged_.size() == list(a).size()) return a;
  return merged_.size() == list(b).size() ? b : intern(merged_);
}

}  // namespace catchment
