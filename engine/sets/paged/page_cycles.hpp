#pragma once

#include "engine/sets/paged/page_moves.hpp"

namespace catchment {

/// Store::trim for pages. `set` and `held` must be roots of the tree.
PageId trim_by_cycles(PageTree& tree, PageMoves& moves, const BitNetwork& network, Direction direction,
                      PageId set, PageId held);

}  // namespace catchment
