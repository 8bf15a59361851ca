#pragma once

#include <vector>

#include "engine/sets/paged/page_moves.hpp"

namespace catchment {

/// A backward step without contexts. It is far quicker than that of PageMoves where the set is simple and
/// many rules read variables of higher levels.
class PageEvents {
 public:
  PageEvents(PageTree& tree, PageMoves& moves, unsigned bits);

  /// It may free unused pages, so `set` must be a root of the tree.
  PageId with_predecessors(PageId set) { return step(tree_.top(), set); }

 private:
  /// The transitions of one bit, with their mask as a page of the highest level that they involve.
  struct Event {
    unsigned bit;
    PageId mask;
  };

  PageId step(unsigned level, PageId set);
  PageId step_tile(PageId set);

  PageTree& tree_;
  TileMasks tile_masks_;
  std::vector<std::vector<Event>> events_;  // For each level of directories.
};

}  // namespace catchment
