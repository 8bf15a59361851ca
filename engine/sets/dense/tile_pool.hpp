#pragma once

#include <mutex>
#include <unordered_map>
#include <vector>

#include "engine/run/memory_block.hpp"
#include "engine/sets/tile_kernels.hpp"

namespace catchment {

/// The memory of a dense store's tiles. Freed tiles are used again, since fresh memory is slow.
class TilePool {
 public:
  TilePool(const Run& run, TileShape shape, std::size_t tiles_in_a_set);

  /// One thread's supply, which takes the pool's lock only once for each batch of tiles.
  class Supply {
   public:
    explicit Supply(TilePool& pool) : pool_(pool) {}
    Supply(const Supply&) = delete;
    Supply& operator=(const Supply&) = delete;
    ~Supply();
    Word* take();
    void give_back(Word* tile) { spare_.push_back(tile); }

   private:
    TilePool& pool_;
    std::vector<Word*> spare_;
  };

  /// A copy that lasts as long as the pool, and that equal tiles share.
  const Word* lasting_copy(const Word* tile);
  TileShape shape() const { return shape_; }

 private:
  TileShape shape_;
  std::size_t batch_;
  std::mutex mutex_;
  Arena arena_;
  std::vector<Word*> free_;
  std::unordered_multimap<std::uint64_t, const Word*> lasting_;
};

}  // namespace catchment
