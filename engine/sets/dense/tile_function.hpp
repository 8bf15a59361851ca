#pragma once

#include <vector>

#include "engine/sets/dense/tile_pool.hpp"

namespace catchment {

/// The tiles of an expression. They depend only on the high bits that it reads, so there are few distinct
/// ones, and each is built once.
class TileFunction {
 public:
  TileFunction(const Expression& expression, unsigned bits, TilePool& pool, const Run& run);

  const Word* operator[](std::size_t tile) const {
    return distinct_[by_low_half_[tile & (by_low_half_.size() - 1)] | by_high_half_[tile >> half_]];
  }

 private:
  Reservation reservation_;
  // The two tables gather the read bits from each half of a tile's index.
  unsigned half_;
  std::vector<std::uint32_t> by_low_half_;
  std::vector<std::uint32_t> by_high_half_;
  std::vector<const Word*> distinct_;
};

}  // namespace catchment
