#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "engine/base/hash.hpp"
#include "engine/run/memory_block.hpp"

namespace catchment {

using PageId = std::uint32_t;
inline constexpr PageId kEmptyPage = 0;
inline constexpr PageId kFullPage = 1;
/// Ids leave their top four bits free for the cache's keys.
inline constexpr unsigned kPageIdBits = 28;

/// Byte strings of one size, each stored once and known by an id. They never change or move.
class PageTable {
 public:
  /// `page_bytes` must be a multiple of 16. Each page is followed by `note_bytes` of ones, for its owner to
  /// use.
  PageTable(const Run& run, Arena& arena, std::size_t page_bytes, std::size_t note_bytes = 0);

  void* page(PageId id) const {
    return chunks_[id >> kChunkBits] + (id & ((1U << kChunkBits) - 1)) * stride_;
  }

  PageId intern(const void* contents) {
    const auto hash = static_cast<std::uint32_t>(hash_bytes(contents, page_bytes_));
    for (std::size_t at = hash & slot_mask_;; at = (at + 1) & slot_mask_) {
      const Slot slot = slots_.as<Slot>()[at];
      if (slot.id == kNoPage) return add(contents, hash, at);
      if (slot.hash == hash && std::memcmp(page(slot.id), contents, page_bytes_) == 0) return slot.id;
    }
  }

  /// One more than the largest id given out.
  PageId id_limit() const { return id_limit_; }
  std::size_t pages() const { return id_limit_ - free_.size(); }
  std::size_t page_bytes() const { return page_bytes_; }
  /// Frees the pages that are not marked. Their ids and memory are used again.
  void keep_only(const std::vector<bool>& marked);

 private:
  static constexpr unsigned kChunkBits = 5;
  static constexpr PageId kNoPage = UINT32_MAX;
  struct Slot {
    PageId id;
    std::uint32_t hash;
  };

  PageId add(const void* contents, std::uint32_t hash, std::size_t at);
  void rebuild_slots(std::size_t count);

  Reservation reservation_;
  Arena& arena_;
  std::size_t page_bytes_;
  std::size_t stride_;
  std::vector<char*> chunks_;
  PageId id_limit_ = 0;
  std::vector<PageId> free_;
  MemoryBlock slots_;
  std::size_t slot_mask_ = 0;
};

}  // namespace catchment
