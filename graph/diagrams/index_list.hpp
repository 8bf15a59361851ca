#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace catchment {

/// Indices, such as of attractors, phenotypes or targets. A list that stands for a set is sorted.
using IndexList = std::vector<std::uint32_t>;

/// The order of sets in a diagram: shorter lists first, then by the list.
inline bool list_less(const IndexList& a, const IndexList& b) {
  return a.size() != b.size() ? a.size() < b.size() : a < b;
}

/// Whether the sorted list `whole` has each member of the sorted list `part`.
inline bool list_includes(const IndexList& whole, const IndexList& part) {
  return whole.size() >= part.size() && std::includes(whole.begin(), whole.end(), part.begin(), part.end());
}

/// The sorted list of `rename[m]` for each member m, without repeats.
IndexList renamed_list(IndexList members, const IndexList& rename);

/// `items[i]` for each i of `positions`, in that order.
IndexList picked_from(const IndexList& items, IndexList positions);

/// The numbers below `count`, sorted by `less`. Ties keep their order.
template <typename Less>
IndexList order_by(std::size_t count, Less less) {
  IndexList order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), less);
  return order;
}

/// The place of each number in `order`, which is a permutation.
IndexList inverse_order(const IndexList& order);

}  // namespace catchment
