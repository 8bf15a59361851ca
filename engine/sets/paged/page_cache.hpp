#pragma once

#include <vector>

#include "engine/base/hash.hpp"
#include "engine/sets/paged/page_table.hpp"

namespace catchment {

/// The operations whose results are remembered. The set operations come first, with the values of
/// SetOperation.
enum class PageOperation : std::uint32_t { Flip = 4, Step, Close, Trim, Absorb, Fire, EventStep };

/// Remembers results of operations on the pages of one level. A new result replaces the one in its slot, and
/// the table grows only while memory is plentiful, so it is bounded.
class PageCache {
 public:
  static constexpr PageId kMissing = UINT32_MAX;
  /// `a` and `b` are pages, and `a` is not empty. `c` is a page for Absorb, and else a context or a bit.
  struct Key {
    Key(PageOperation operation, PageId a, PageId b, std::uint32_t c)
        : a(a), b(b), tagged_c(c | (static_cast<std::uint32_t>(operation) << kPageIdBits)) {}

    PageId a;
    PageId b;
    std::uint32_t tagged_c;
  };

  explicit PageCache(const Run& run);

  PageId find(const Key& key) const {
    const Entry& entry = slot(key);
    const bool differs =
        ((entry.key.a ^ key.a) | (entry.key.b ^ key.b) | (entry.key.tagged_c ^ key.tagged_c)) != 0;
    return entry.result | -static_cast<PageId>(differs);  // A branch here would be mispredicted.
  }

  PageId remember(const Key& key, PageId result) {
    slot(key) = {key, result};
    if (++recent_ > mask_ / 2) grow();
    return result;
  }

  /// Forgets the results that involve a page that is not marked.
  void keep_only(const std::vector<bool>& marked);

 private:
  struct Entry {
    Key key;
    PageId result;
  };

  Entry& slot(const Key& key) const {
    return entries_.as<Entry>()[mix((std::uint64_t{key.a} << 32U) | key.b, key.tagged_c) & mask_];
  }
  void grow();
  void resize(std::size_t count);

  Run run_;
  Reservation reservation_;
  MemoryBlock entries_;
  std::size_t mask_ = 0;
  std::size_t recent_ = 0;
};

}  // namespace catchment
