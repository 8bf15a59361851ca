// CTL by sets of states, operands first. Each universal operator is the complement of an existential one, and
// those are the steps and fixpoints of StateSpace.
#include "graph/logic/ctl.hpp"

#include <bit>
#include <stdexcept>

namespace catchment {
namespace {

// `q` is ignored by an operator with one operand.
StateSet apply_operator(const StateSpace& space, Formula::Op op, const StateSet& p, const StateSet& q) {
  using Op = Formula::Op;
  const StateSet& all = space.all();
  switch (op) {
    case Op::Not:
      return all - p;
    case Op::And:
      return p & q;
    case Op::Or:
      return p | q;
    case Op::Xor:
      return p ^ q;
    case Op::EX:
      return space.predecessors(p);
    case Op::AX:
      return all - space.predecessors(all - p);
    case Op::EF:
      return space.backward_closure(p);
    case Op::AF:
      return space.must_reach(p);
    case Op::EG:
      return space.can_stay_in(p);
    case Op::AG:
      return all - space.backward_closure(all - p);
    case Op::EU:
      return space.backward_closure(q, p);
    case Op::AU:
      return all - space.trim(Direction::Backward, all - q, all - p);
    case Op::Atom:
      break;
  }
  throw std::invalid_argument("an atom is not an operator");
}

}  // namespace

std::vector<StateSet> accepting_states(const StateSpace& space, const Formula& formula,
                                       std::span<const StateSet> atoms,
                                       std::span<const std::uint32_t> wanted) {
  const auto operands_of = [](const Formula::Node& node) {
    std::vector<std::uint32_t> operands{node.left, node.right};
    operands.resize(static_cast<std::size_t>(node.operands()));
    return operands;
  };
  // A set is dropped after its last use, so a long formula holds few at a time.
  std::vector<std::size_t> uses(formula.nodes.size());
  for (const std::uint32_t node : wanted) ++uses[node];
  for (const Formula::Node& node : formula.nodes) {
    for (const std::uint32_t operand : operands_of(node)) ++uses[operand];
  }
  const StateSet dropped = space.none();
  std::vector<StateSet> sets;
  for (const Formula::Node& node : formula.nodes) {
    space.run().poll();
    sets.push_back(node.op == Formula::Op::Atom
                       ? atoms[node.left]
                       : apply_operator(space, node.op, sets[node.left], sets[node.right]));
    for (const std::uint32_t operand : operands_of(node)) {
      if (--uses[operand] == 0) sets[operand] = dropped;
    }
  }
  std::vector<StateSet> results;
  for (const std::uint32_t node : wanted) results.push_back(sets[node]);
  return results;
}

StateSet accepting_states(const StateSpace& space, const Formula& formula, std::span<const StateSet> atoms) {
  const auto root = static_cast<std::uint32_t>(formula.nodes.size() - 1);
  return accepting_states(space, formula, atoms, {&root, 1})[0];
}

std::optional<std::vector<State>> shortest_path(const StateSpace& space, const StateSet& starts,
                                                const StateSet& within, const StateSet& goal,
                                                std::size_t max_steps) {
  // Breadth first. Each state's distance is kept in binary, one set for each digit, not one for each step.
  std::vector<StateSet> digits;
  StateSet reached = starts;
  StateSet layer = starts;
  std::size_t steps = 0;
  while ((layer & goal).empty()) {
    space.run().poll();
    if (layer.empty() || steps++ == max_steps) return std::nullopt;
    layer = (space.successors(layer) & within) - reached;
    reached |= layer;
    if (std::has_single_bit(steps)) digits.push_back(space.none());
    for (std::size_t digit = 0; digit < digits.size(); ++digit) {
      if (((steps >> digit) & 1U) != 0) digits[digit] |= layer;
    }
  }
  std::vector<State> path(steps + 1);
  path[steps] = (layer & goal).smallest();
  while (steps-- > 0) {
    space.run().poll();
    StateSet before = space.predecessors(space.single(path[steps + 1])) & reached;
    for (std::size_t digit = 0; digit < digits.size(); ++digit) {
      before = ((steps >> digit) & 1U) != 0 ? before & digits[digit] : before - digits[digit];
    }
    path[steps] = before.smallest();
  }
  return path;
}

}  // namespace catchment
