#pragma once

#include <cstddef>
#include <vector>

#include "engine/run/run.hpp"

namespace catchment {

/// Uninitialised memory aligned to a cache line. Large blocks come straight from the system, on huge pages
/// where it has them, and go straight back.
class MemoryBlock {
 public:
  static constexpr std::size_t kHugePage = std::size_t{2} << 20U;

  MemoryBlock() = default;
  explicit MemoryBlock(std::size_t bytes);
  MemoryBlock(MemoryBlock&& other) noexcept;
  MemoryBlock& operator=(MemoryBlock other) noexcept;
  ~MemoryBlock();

  template <typename Item>
  Item* as() const {
    return static_cast<Item*>(start_);
  }
  std::size_t bytes() const { return bytes_; }

 private:
  void* start_ = nullptr;
  std::size_t bytes_ = 0;
};

/// Hands out pieces of blocks that grow with use, so that a small space stays small and a large one gets huge
/// pages. All of it is charged to the budget, and freed together.
class Arena {
 public:
  Arena(const Run& run, const char* purpose) : reservation_(run, purpose) {}

  /// `bytes` must be a multiple of 64.
  void* allocate(std::size_t bytes);
  std::uint64_t bytes() const { return reservation_.bytes(); }

 private:
  Reservation reservation_;
  std::vector<MemoryBlock> blocks_;
  std::size_t used_ = 0;  // Of the last block.
};

}  // namespace catchment
