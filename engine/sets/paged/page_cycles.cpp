// Shrinking a large set step by step passes through sets like "every path ends within k steps", which share
// few pages. Closures do not have that fault, so this finds the same set with closures: a state can stay in a
// set for ever if it can reach a cycle there. The cycles are sought one family at a time, the cheapest first,
// and only among the states that reach none of those found before.
#include "engine/sets/paged/page_cycles.hpp"

#include <vector>

#include "engine/sets/feedback.hpp"
#include "engine/sets/paged/page_algebra.hpp"
#include "engine/sets/paged/page_conversion.hpp"
#include "engine/sets/paged/page_tree.hpp"

namespace catchment {
namespace {

// Three-valued simulation on sets. On a cycle through a state, a bit that does not flip keeps that state's
// value, and any other may take both. A bit flips only if, on those terms, it can both rise and fall.

/// For each bit, a set that holds every state on a cycle that flips it, among the cycles that flip only
/// `moving` bits. The sets start full and are narrowed on demand.
class CycleBounds {
 public:
  CycleBounds(PageTree& tree, const BitNetwork& network, const State& moving);

  PageId of(unsigned bit) const { return bounds_[bit]; }
  /// Narrows the sets until they settle, or until about `work` has been spent.
  void narrow(std::uint64_t work);

 private:
  PageId can_hold(const Expression& expression);

  PageTree& tree_;
  const BitNetwork& network_;
  std::vector<unsigned> moving_;
  std::vector<PageId> bounds_;
  PageTree::Pin pin_;
  std::size_t next_ = 0;
  std::size_t unchanged_ = 0;
};

CycleBounds::CycleBounds(PageTree& tree, const BitNetwork& network, const State& moving)
    : tree_(tree), network_(network), bounds_(network.bits(), kEmptyPage), pin_(tree, tree.top(), bounds_) {
  for_each_on(moving, [&](unsigned bit) {
    moving_.push_back(bit);
    bounds_[bit] = kFullPage;
  });
}

void CycleBounds::narrow(std::uint64_t work) {
  for (const std::uint64_t limit = tree_.work() + work;
       unchanged_ < moving_.size() && tree_.work() < limit;) {
    tree_.collect_if_due();
    const unsigned bit = moving_[next_++ % moving_.size()];
    const Expression& unstable = network_.unstable[bit];
    const PageId rises = can_hold(unstable.cofactor(bit, false));
    const PageId bound = combine_pages(tree_, tree_.top(), SetOperation::Intersection, rises,
                                       can_hold(unstable.cofactor(bit, true)));
    unchanged_ = bound == bounds_[bit] ? unchanged_ + 1 : 0;
    bounds_[bit] = bound;
  }
}

PageId CycleBounds::can_hold(const Expression& expression) {
  using Op = Expression::Op;
  struct Can {
    PageId fail;
    PageId hold;
  };
  const auto both = [&](PageId a, PageId b) {
    return combine_pages(tree_, tree_.top(), SetOperation::Intersection, a, b);
  };
  const auto either = [&](PageId a, PageId b) {
    return combine_pages(tree_, tree_.top(), SetOperation::Union, a, b);
  };
  const auto may_be = [&](unsigned bit, bool value) {
    return bounds_[bit] == kFullPage
               ? kFullPage
               : either(pages_where(tree_, Expression::literal(bit, value)), bounds_[bit]);
  };
  std::vector<Can> can;
  for (const auto& gate : expression.gates()) {
    const Can a = gate.operands() >= 1 ? can[gate.left] : Can{};
    const Can b = gate.operands() == 2 ? can[gate.right] : Can{};
    switch (gate.op) {
      case Op::False:
        can.push_back({kFullPage, kEmptyPage});
        break;
      case Op::True:
        can.push_back({kEmptyPage, kFullPage});
        break;
      case Op::Var:
        can.push_back({may_be(gate.left, false), may_be(gate.left, true)});
        break;
      case Op::Not:
        can.push_back({a.hold, a.fail});
        break;
      case Op::And:
        can.push_back({either(a.fail, b.fail), both(a.hold, b.hold)});
        break;
      case Op::Or:
        can.push_back({both(a.fail, b.fail), either(a.hold, b.hold)});
        break;
      case Op::Xor:
        can.push_back({either(both(a.fail, b.fail), both(a.hold, b.hold)),
                       either(both(a.fail, b.hold), both(a.hold, b.fail))});
        break;
    }
  }
  return can.back().hold;
}

// States of `set` with an endless path in it, among them all those on a cycle of the family.
PageId states_that_cycle(PageTree& tree, PageMoves& moves, const BitNetwork& network, Direction direction,
                         const CycleFamily& family, PageId set) {
  constexpr int kMostRounds = 32;  // A counter's lowest bit flips millions of times before it stops.
  constexpr int kEarlyRounds = 5;
  constexpr int kLateBoundsShare = 4;
  const auto both = [&](PageId a, PageId b) {
    return combine_pages(tree, tree.top(), SetOperation::Intersection, a, b);
  };
  std::array<PageId, 3> fixed{set, set, kEmptyPage};
  const PageTree::Pin pin(tree, tree.top(), fixed);
  auto& [region, candidates, flipping] = fixed;
  CycleBounds bounds(tree, network, family.moving);
  const PageMoves::Context context = moves.context(direction, family.moving);
  // After round k, the candidates are the states from which the pivot can flip k times.
  for (int round = 0; family.pivot && round < kMostRounds; ++round) {
    const std::uint64_t work_before = tree.work();
    flipping = both(both(moves.mask(context, *family.pivot), candidates),
                    flip_page(tree, tree.top(), candidates, *family.pivot));
    const PageId fewer = moves.close(context, flipping, region);
    if (fewer == candidates || fewer == kEmptyPage) return fewer;
    candidates = fewer;
    if (round == 0) continue;
    // The bounds end the search at once in some models and are costly in others, so they get as much work as
    // the round took, and more once the rounds drag on.
    bounds.narrow((round < kEarlyRounds ? 1 : kLateBoundsShare) * (tree.work() - work_before));
    region = both(region, bounds.of(*family.pivot));
    candidates = both(candidates, region);
  }
  return moves.trim(context, candidates, kEmptyPage);
}

bool leaves_for_a_moving_state(PageTree& tree, PageMoves& moves, PageMoves::Context context, PageId from,
                               PageId set) {
  const unsigned top = tree.top();
  const unsigned bits = tree.level(top).end_bit();
  const auto combine = [&](SetOperation operation, PageId a, PageId b) {
    return combine_pages(tree, top, operation, a, b);
  };
  PageId outside = kEmptyPage;
  const PageTree::Pin pin(tree, top, {&outside, 1});
  for (unsigned bit = 0; bit < bits; ++bit) {
    tree.collect_if_due();
    const PageId entered =
        flip_page(tree, top, combine(SetOperation::Intersection, from, moves.mask(context, bit)), bit);
    outside = combine(SetOperation::Union, outside, combine(SetOperation::Difference, entered, set));
  }
  for (unsigned bit = 0; bit < bits; ++bit) {
    if (combine(SetOperation::Intersection, outside, moves.mask(context, bit)) != kEmptyPage) return true;
  }
  return false;
}

}  // namespace

PageId trim_by_cycles(PageTree& tree, PageMoves& moves, const BitNetwork& network, Direction direction,
                      PageId set, PageId held) {
  constexpr std::size_t kFewBits = 8;  // So few that shrinking step by step is quick.
  const PageMoves::Context all_moves = moves.context(direction);
  if (tree.top() == 0) return moves.trim(all_moves, set, held);
  const auto combine = [&](SetOperation operation, PageId a, PageId b) {
    return combine_pages(tree, tree.top(), operation, a, b);
  };
  PageId kept = combine(SetOperation::Intersection, set, held);
  const PageTree::Pin pin(tree, tree.top(), {&kept, 1});
  kept = moves.close(all_moves, kept, set);
  for (const CycleFamily& family :
       cycle_families(network, tree.run().settings().tuning.tile_bits == 0 ? kFewBits : 1)) {
    if (kept == set) break;
    const PageId rest = combine(SetOperation::Difference, set, kept);
    const PageId cycling = states_that_cycle(tree, moves, network, direction, family, rest);
    kept = combine(SetOperation::Union, kept, cycling);
    kept = moves.close(all_moves, kept, set);
  }
  // A cycle leads to one of a family only if the other bits may stand still, which might take it out of the
  // set.
  PageId rest = combine(SetOperation::Difference, set, kept);
  const PageTree::Pin pin_rest(tree, tree.top(), {&rest, 1});
  if (!leaves_for_a_moving_state(tree, moves, all_moves, rest, set)) return kept;
  return combine(SetOperation::Union, kept, moves.trim(all_moves, rest, kEmptyPage));
}

}  // namespace catchment
