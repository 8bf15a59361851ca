#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "engine/base/hash.hpp"
#include "engine/search/pair_table.hpp"

namespace catchment {

/// Sorted lists of numbers, each stored once and known by an id. Unions are remembered.
class ListPool {
 public:
  using List = std::vector<std::uint32_t>;
  static constexpr std::uint32_t kEmpty = 0;

  explicit ListPool(const Run& run);
  std::size_t size() const { return lists_.size(); }
  const List& list(std::uint32_t id) const { return *lists_[id]; }
  std::uint32_t intern(List list);

  std::uint32_t join(std::uint32_t a, std::uint32_t b) {
    if (a == b) return a;
    std::uint32_t& known = unions_.at(a, b);
    if (known == kEmpty) known = merge(a, b);
    return known;
  }

 private:
  std::uint32_t merge(std::uint32_t a, std::uint32_t b);

  Reservation reservation_;
  std::unordered_map<List, std::uint32_t, SequenceHash> ids_;
  std::vector<const List*> lists_;
  PairTable<std::uint32_t> unions_;
  List merged_;
};

}  // namespace catchment
