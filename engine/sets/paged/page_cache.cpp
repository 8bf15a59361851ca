#include "engine/sets/paged/page_cache.hpp"

#include <memory>
#include <span>
#include <utility>

namespace catchment {

PageCache::PageCache(const Run& run) : run_(run), reservation_(run, "the paged store") { resize(128); }

void PageCache::grow() {
  constexpr std::size_t kAlwaysAffordable = std::size_t{1} << 16U;
  constexpr std::size_t kMostEntries = std::size_t{1} << 21U;
  recent_ = 0;
  const std::size_t bytes = entries_.bytes() * 2;
  if (mask_ + 1 >= kMostEntries) return;
  if (bytes > kAlwaysAffordable && bytes > run_.memory_available() / 32 / run_.threads()) return;
  resize((mask_ + 1) * 2);
}

void PageCache::resize(std::size_t count) {
  reservation_.grow(count * sizeof(Entry));
  const MemoryBlock old = std::exchange(entries_, MemoryBlock(count * sizeof(Entry)));
  mask_ = count - 1;
  std::memset(entries_.as<void>(), 0, entries_.bytes());
  for (const Entry& entry : std::span(old.as<Entry>(), old.bytes() / sizeof(Entry))) {
    if (entry.key.a != kEmptyPage) slot(entry.key) = entry;
  }
  reservation_.shrink(old.bytes());
}

void PageCache::keep_only(const std::vector<bool>& marked) {
  for (Entry& entry : std::span(entries_.as<Entry>(), mask_ + 1)) {
    const Key& key = entry.key;
    const bool c_is_page = static_cast<PageOperation>(key.tagged_c >> kPageIdBits) == PageOperation::Absorb;
    const PageId c = c_is_page ? key.tagged_c & ((1U << kPageIdBits) - 1) : kEmptyPage;
    if (!marked[key.a] || !marked[key.b] || !marked[c] || !marked[entry.result])
      entry = {Key({}, 0, 0, 0), 0};
  }
}

}  // namespace catchment
