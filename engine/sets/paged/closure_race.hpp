#pragma once

#include <functional>
#include <optional>

#include "engine/sets/paged/page_moves.hpp"

namespace catchment {

/// Backward closures by saturation (PageMoves) and by chaining (PageChaining) in turns, until one of them is
/// done. On large models each can be a hundred times as quick as the other, and nothing tells which before.
class ClosureRace {
 public:
  ClosureRace(PageTree& tree, PageMoves& moves, const BitNetwork& network)
      : tree_(tree), moves_(moves), network_(network) {}

  /// It may free unused pages, so its arguments must be roots of the tree. `head_start` is as for
  /// Store::close_from, and must give a root.
  PageId close(PageId set, PageId within, const std::function<PageId()>& head_start = {});

 private:
  std::optional<PageId> saturate(PageId set, PageId within, std::uint64_t pages);

  PageTree& tree_;
  PageMoves& moves_;
  const BitNetwork& network_;
  // For each method, the length of the turns in which it has won.
  std::uint64_t chaining_won_ = 0;
  std::uint64_t saturation_won_ = 0;
};

}  // namespace catchment
