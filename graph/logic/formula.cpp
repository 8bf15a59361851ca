#include "graph/logic/formula.hpp"

namespace catchment {

FormulaBuilder::Id FormulaBuilder::intern(Formula::Op op, std::uint32_t left, std::uint32_t right) {
  const auto [at, added] = ids_.try_emplace({op, left, right}, static_cast<Id>(nodes_.size()));
  if (added) nodes_.push_back({op, left, right});
  return at->second;
}

FormulaBuilder::Id FormulaBuilder::atom(const Expression& expression) {
  return intern(Formula::Op::Atom, gates_.insert(expression), 0);
}

FormulaBuilder::Id FormulaBuilder::apply(Formula::Op op, Id left, Id right) {
  using Op = Formula::Op;
  const bool binary = Formula::Node{op}.operands() == 2;
  if (!temporal(left) && !(binary && temporal(right))) {
    const auto a = nodes_[left].left;
    if (op == Op::Not) return intern(Op::Atom, gates_.negation(a), 0);
    if (op == Op::And) return intern(Op::Atom, gates_.conjunction(a, nodes_[right].left), 0);
    if (op == Op::Or) return intern(Op::Atom, gates_.disjunction(a, nodes_[right].left), 0);
    if (op == Op::Xor) return intern(Op::Atom, gates_.exclusion(a, nodes_[right].left), 0);
  }
  if (op == Op::Not && nodes_[left].op == Op::Not) return nodes_[left].left;
  return intern(op, left, binary ? right : 0);
}

Formula FormulaBuilder::build(Id root) const {
  std::vector<bool> needed(root + 1);
  needed[root] = true;
  for (Id id = root + 1; id-- > 0;) {
    if (needed[id] && nodes_[id].operands() >= 1) needed[nodes_[id].left] = true;
    if (needed[id] && nodes_[id].operands() == 2) needed[nodes_[id].right] = true;
  }
  Formula formula;
  std::vector<std::uint32_t> position(root + 1);
  for (Id id = 0; id <= root; ++id) {
    if (!needed[id]) continue;
    Formula::Node node = nodes_[id];
    if (node.op == Formula::Op::Atom) {
      formula.atoms.push_back(gates_.build(node.left));
      node.left = static_cast<std::uint32_t>(formula.atoms.size() - 1);
    } else {
      node.left = position[node.left];
      node.right = position[node.right];
    }
    position[id] = static_cast<std::uint32_t>(formula.nodes.size());
    formula.nodes.push_back(node);
  }
  return formula;
}

}  // namespace catchment
