#pragma once

#include <functional>
#include <vector>

#include "engine/sets/dense/dense_set.hpp"
#include "engine/sets/dense/tile_function.hpp"

namespace catchment {

/// Moves dense sets along the asynchronous transitions of a network, in one direction.
class DenseMoves {
 public:
  DenseMoves(const BitNetwork& network, Direction direction, TilePool& pool, Run run);

  /// Writes tile i of the step from `set` into `out`.
  void step_tile(DenseSet& out, const DenseSet& set, std::size_t i, TilePool::Supply& supply) const;
  /// Store::close and Store::trim, in place.
  void close(DenseSet& set, const DenseSet& within) const;
  void trim(DenseSet& set, const DenseSet& held) const;

 private:
  /// A bit for each high variable across which a tile's neighbour has changed.
  using Changes = std::uint32_t;
  static constexpr Changes kFirstVisit = 1U << 31U;
  using Sources = std::array<TileSource, 31>;
  /// Brings a tile up to date, and returns whether it changed.
  using Visit = std::function<bool(std::size_t, Changes, TilePool::Supply&)>;

  TileMasks masks_at(std::size_t i) const;
  std::span<const TileSource> sources_at(const DenseSet& set, std::size_t i, Changes across,
                                         Sources& room) const;
  void sweep(const DenseSet& set, const Word* final_tile, const Visit& visit) const;

  Run run_;
  TilePool& pool_;
  TileShape shape_;
  const TileKernels& kernels_;
  unsigned high_bits_;
  std::vector<TileFunction> masks_;
};

}  // namespace catchment
