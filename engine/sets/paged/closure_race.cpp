// The turns grow geometrically. Saturation starts each turn anew, but finds much of its earlier work in the
// cache. A model's closures resemble each other, so the method that wins one gets longer turns in the next.
#include "engine/sets/paged/closure_race.hpp"

#include <algorithm>

#include "engine/sets/paged/page_chaining.hpp"

namespace catchment {
namespace {

// Wins in turns much shorter than this one say little about it.
std::uint64_t share_of_turn(std::uint64_t turn, std::uint64_t won, std::uint64_t lost) {
  const double doubt = static_cast<double>(turn) / 16;
  const double odds = (static_cast<double>(won) + doubt) / (static_cast<double>(lost) + doubt);
  return static_cast<std::uint64_t>(static_cast<double>(turn) * std::clamp(odds, 0.125, 1.0));
}

}  // namespace

std::optional<PageId> ClosureRace::saturate(PageId set, PageId within, std::uint64_t pages) {
  const PageMoves::Context context = moves_.context(Direction::Backward);
  const PageTree::Allowance allowance(tree_, pages);
  try {
    return moves_.close(context, set, within);
  } catch (const PageTree::Allowance::Spent&) {
    return std::nullopt;
  }
}

PageId ClosureRace::close(PageId set, PageId within, const std::function<PageId()>& head_start) {
  constexpr std::uint64_t kFirstTurn = 16'000;
  if (set == kEmptyPage || set == within) return set;
  const std::optional<bool> asked = tree_.run().settings().tuning.chaining;
  if (asked != true) {
    if (const auto closed = saturate(set, within, asked ? UINT64_MAX / 2 : kFirstTurn)) return *closed;
  }
  PageChaining chaining(tree_, moves_, network_, head_start ? head_start() : set, within);
  for (std::uint64_t turn = 2 * kFirstTurn;; turn *= 2) {
    if (chaining.advance(asked ? UINT64_MAX : share_of_turn(turn, chaining_won_, saturation_won_))) {
      chaining_won_ += turn;
      return chaining.set();
    }
    if (const auto closed = saturate(set, within, share_of_turn(turn, saturation_won_, chaining_won_))) {
      saturation_won_ += turn;
      return *closed;
    }
  }
}

}  // namespace catchment
