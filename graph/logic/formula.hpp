#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "engine/model/expression.hpp"

namespace catchment {

/// A CTL formula as a flat list of nodes. Operands come before their node and may be shared, and the last
/// node is the result. Each largest part without temporal operators is one atom.
struct Formula {
  enum class Op : std::uint8_t { Atom, Not, EX, AX, EF, AF, EG, AG, And, Or, Xor, EU, AU };
  struct Node {
    Op op;
    std::uint32_t left = 0;  ///< The index of an Atom; else the position of the first operand.
    std::uint32_t right = 0;
    int operands() const { return op >= Op::And ? 2 : static_cast<int>(op != Op::Atom); }
  };

  std::vector<Node> nodes;
  std::vector<Expression> atoms;

  /// The formula without temporal operators that is `expression`.
  static Formula of(Expression expression) { return {{{Op::Atom}}, {std::move(expression)}}; }
};

/// Builds formulas node by node, storing equal parts once.
class FormulaBuilder {
 public:
  using Id = std::uint32_t;

  Id atom(const Expression& expression);
  /// `right` is ignored by an operator with one operand.
  Id apply(Formula::Op op, Id left, Id right = 0);
  bool temporal(Id id) const { return nodes_[id].op != Formula::Op::Atom; }
  /// The nodes that `root` needs.
  Formula build(Id root) const;

 private:
  Id intern(Formula::Op op, std::uint32_t left, std::uint32_t right);

  ExpressionBuilder gates_;
  std::vector<Formula::Node> nodes_;  // An Atom holds a gate of gates_.
  std::map<std::tuple<Formula::Op, std::uint32_t, std::uint32_t>, Id> ids_;
};

}  // namespace catchment
