#pragma once

#include <array>
#include <list>
#include <vector>

#include "engine/sets/paged/page_cache.hpp"
#include "engine/sets/tile.hpp"

namespace catchment {

/// The pages of a paged store. Level 0 holds tiles, and a page of any higher level is a directory: the ids of
/// the pages below it, one for each value of that level's variables. Equal pages are one page, so a set is
/// the id of a page of the top level, and two sets are equal if their ids are.
class PageTree {
 public:
  static constexpr unsigned kMaxDirectoryBits = 6;
  using Directory = std::array<PageId, 1U << kMaxDirectoryBits>;

  struct Level {
    unsigned first_bit;
    unsigned bits;
    PageTable table;
    PageCache algebra;
    PageCache moves;  ///< It is separate, so that many cheap results do not push out the costly ones.
    unsigned width() const { return 1U << bits; }
    unsigned end_bit() const { return first_bit + bits; }
  };

  /// Keeps the pages whose ids stand in a range from being freed, while it lives. Pins nest like calls.
  class Pin {
   public:
    Pin(PageTree& tree, unsigned level, std::span<const PageId> ids) : tree_(tree) {
      tree.pins_.push_back({level, ids});
    }
    Pin(const Pin&) = delete;
    Pin& operator=(const Pin&) = delete;
    ~Pin() { tree_.pins_.pop_back(); }

   private:
    PageTree& tree_;
  };

  /// While it lives, the tree throws Spent soon after it has made or found that many more pages.
  class Allowance {
   public:
    struct Spent : std::exception {};
    Allowance(PageTree& tree, std::uint64_t pages) : tree_(tree) {
      tree.last_page_ = tree.interned_pages_ + pages;
    }
    Allowance(const Allowance&) = delete;
    Allowance& operator=(const Allowance&) = delete;
    ~Allowance() { tree_.last_page_ = UINT64_MAX; }

   private:
    PageTree& tree_;
  };

  PageTree(unsigned bits, const Run& run);

  const Run& run() const { return run_; }
  TileShape shape() const { return shape_; }
  const TileKernels& kernels() const { return kernels_; }
  Arena& arena() { return arena_; }
  unsigned top() const { return static_cast<unsigned>(levels_.size() - 1); }
  Level& level(unsigned index) { return levels_[index]; }
  const Level& level(unsigned index) const { return levels_[index]; }

  const Word* tile(PageId id) const { return static_cast<const Word*>(levels_[0].table.page(id)); }
  const PageId* children(unsigned level, PageId id) const {
    return static_cast<const PageId*>(levels_[level].table.page(id));
  }
  PageId intern_tile(const Word* words) { return intern(0, words); }
  PageId intern_tile(Fill fill, const Word* words) {
    return fill == Fill::Mixed ? intern_tile(words) : static_cast<PageId>(fill == Fill::Full);
  }
  PageId intern_directory(unsigned level, Directory& ids) {
    // A directory of two ids is padded to the table's smallest page.
    if (levels_[level].bits == 1) ids[2] = ids[3] = kEmptyPage;
    return intern(level, ids.data());
  }

  /// The sets that are in use. Their pages are never freed.
  std::list<PageId>& roots() { return roots_; }
  /// Frees the pages that no root or pin reaches, if enough have piled up. It is the only call that frees
  /// any.
  void collect_if_due() {
    if (interned_bytes_ >= next_check_) check_for_garbage();
  }
  /// A measure of the work done so far, the same on every machine.
  std::uint64_t work() const { return interned_bytes_; }

 private:
  struct Pinned {
    unsigned level;
    std::span<const PageId> ids;
  };

  PageId intern(unsigned level, const void* contents) {
    PageTable& table = levels_[level].table;
    interned_bytes_ += table.page_bytes();
    if (++interned_pages_ % 4096 == 0) poll();
    return table.intern(contents);
  }
  void poll() const;
  std::uint64_t used_bytes() const;
  void check_for_garbage();
  void collect();

  Run run_;
  TileShape shape_;
  const TileKernels& kernels_;
  Arena arena_;
  std::vector<Level> levels_;
  std::list<PageId> roots_;
  std::vector<Pinned> pins_;
  std::uint64_t interned_pages_ = 0;
  std::uint64_t last_page_ = UINT64_MAX;  // Of an Allowance.
  std::uint64_t interned_bytes_ = 0;
  std::uint64_t next_check_ = 0;
  std::uint64_t live_bytes_ = 0;  // At the last collection.
};

}  // namespace catchment
