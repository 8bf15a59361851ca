#include "engine/sets/paged/page_table.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "engine/base/errors.hpp"

namespace catchment {

PageTable::PageTable(const Run& run, Arena& arena, std::size_t page_bytes, std::size_t note_bytes)
    : reservation_(run, "the paged store"),
      arena_(arena),
      page_bytes_(page_bytes),
      stride_(page_bytes + note_bytes) {
  rebuild_slots(128);
}

PageId PageTable::add(const void* contents, std::uint32_t hash, std::size_t at) {
  if (pages() * 2 > slot_mask_) {
    rebuild_slots((slot_mask_ + 1) * 2);
    return intern(contents);
  }
  PageId id = id_limit_;
  if (!free_.empty()) {
    id = free_.back();
    free_.pop_back();
  } else {
    if (id >> kPageIdBits != 0)
      throw LimitError("the paged store has run out of page numbers; do less with " + mention("set") +
                       " or " + mention("from"));
    if (id >> kChunkBits == chunks_.size())
      chunks_.push_back(static_cast<char*>(arena_.allocate(stride_ << kChunkBits)));
    ++id_limit_;
  }
  std::memcpy(page(id), contents, page_bytes_);
  std::memset(static_cast<char*>(page(id)) + page_bytes_, 0xff, stride_ - page_bytes_);
  slots_.as<Slot>()[at] = {id, hash};
  return id;
}

void PageTable::rebuild_slots(std::size_t count) {
  reservation_.grow(count * sizeof(Slot));
  MemoryBlock fresh(count * sizeof(Slot));
  auto* const slots = fresh.as<Slot>();
  std::fill_n(slots, count, Slot{kNoPage, 0});
  for (const Slot slot : std::span(slots_.as<Slot>(), slots_.bytes() / sizeof(Slot))) {
    if (slot.id == kNoPage) continue;
    std::size_t at = slot.hash & (count - 1);
    while (slots[at].id != kNoPage) at = (at + 1) & (count - 1);
    slots[at] = slot;
  }
  reservation_.shrink(slots_.bytes());
  slots_ = std::move(fresh);
  slot_mask_ = count - 1;
}

void PageTable::keep_only(const std::vector<bool>& marked) {
  free_.clear();
  for (PageId id = id_limit_; id-- > 0;) {
    if (!marked[id]) free_.push_back(id);
  }
  // The table is rebuilt in place, since memory is short now. Starting after a gap, each entry that stays
  // moves only towards its home.
  auto* const slots = slots_.as<Slot>();
  std::size_t gap = 0;
  while (slots[gap].id != kNoPage) ++gap;
  for (std::size_t step = 1; step <= slot_mask_; ++step) {
    const Slot slot = std::exchange(slots[(gap + step) & slot_mask_], Slot{kNoPage, 0});
    if (slot.id == kNoPage || !marked[slot.id]) continue;
    std::size_t at = slot.hash & slot_mask_;
    while (slots[at].id != kNoPage) at = (at + 1) & slot_mask_;
    slots[at] = slot;
  }
}

}  // namespace catchment
