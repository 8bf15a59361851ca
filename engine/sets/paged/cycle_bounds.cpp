// Three-valued simulation on sets. On a cycle through a state, a bit that does not flip keeps that state's
// value, and any other may take both. A bit flips only if, on those terms, it can both rise and fall.
#include "engine/sets/paged/cycle_bounds.hpp"

#include "engine/sets/paged/page_algebra.hpp"
#include "engine/sets/paged/page_conversion.hpp"

namespace catchment {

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

}  // namespace catchment
