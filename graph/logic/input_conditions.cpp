// Finds the input combinations that a question does not touch, without listing any. Every part of a formula
// gets two conditions on the inputs: where it may be true, and where it may be false. No path leaves its
// input combination, so a temporal operator whose goal holds everywhere, or nowhere, in one has that value
// too.
#include "graph/logic/input_conditions.hpp"

#include <algorithm>

namespace catchment {
namespace {

class InputReasoning {
 public:
  using Id = ExpressionBuilder::Id;
  struct Knowledge {
    Id may_hold = ExpressionBuilder::kTrue;
    Id may_fail = ExpressionBuilder::kTrue;
    Id undecided = ExpressionBuilder::kFalse;
    Id value = ExpressionBuilder::kFalse;
  };

  explicit InputReasoning(const Model& model) : model_(model) {}
  Expression build(Id root) const { return gates_.build(root); }

  Knowledge of_condition(const Expression& condition) {
    const Expression fixed = condition.substitute(model_.fixing());
    std::vector<Knowledge> known;
    for (const auto& gate : fixed.gates()) {
      if (gate.op == Expression::Op::Var) {
        known.push_back(of_variable(gate.left));
      } else if (gate.operands() == 0) {
        known.push_back(of_decided(ExpressionBuilder::constant(gate.op == Expression::Op::True)));
      } else {
        known.push_back(connect(gate.op, known[gate.left], known[gate.right]));
      }
    }
    return known.back();
  }

  Knowledge of_formula(const Formula& formula) {
    std::vector<Knowledge> known;
    for (const Formula::Node& node : formula.nodes) {
      if (node.op == Formula::Op::Atom) {
        known.push_back(of_condition(formula.atoms[node.left]));
      } else {
        known.push_back(apply(node, known[node.left], known[node.right]));
      }
    }
    return known.back();
  }

 private:
  Knowledge of_decided(Id value) { return {value, gates_.negation(value), ExpressionBuilder::kFalse, value}; }

  Knowledge of_variable(Variable v) {
    const auto& inputs = model_.open_inputs();
    if (std::binary_search(inputs.begin(), inputs.end(), v)) return of_decided(gates_.variable(v));
    return {.value = gates_.variable(v)};
  }

  Knowledge negate(const Knowledge& a) {
    return {a.may_fail, a.may_hold, a.undecided, gates_.negation(a.value)};
  }

  Knowledge conjoin(const Knowledge& a, const Knowledge& b) {
    const Id may_hold = gates_.conjunction(a.may_hold, b.may_hold);
    return {may_hold, gates_.disjunction(a.may_fail, b.may_fail),
            gates_.conjunction(may_hold, gates_.disjunction(a.undecided, b.undecided)),
            gates_.conjunction(a.value, b.value)};
  }

  Knowledge disjoin(const Knowledge& a, const Knowledge& b) { return negate(conjoin(negate(a), negate(b))); }

  Knowledge connect(Expression::Op op, const Knowledge& a, const Knowledge& b) {
    if (op == Expression::Op::Not) return negate(a);
    if (op == Expression::Op::And) return conjoin(a, b);
    if (op == Expression::Op::Or) return disjoin(a, b);
    return disjoin(conjoin(a, negate(b)), conjoin(negate(a), b));
  }

  Knowledge apply(const Formula::Node& node, const Knowledge& a, const Knowledge& b) {
    if (node.op == Formula::Op::Not) return negate(a);
    if (node.op == Formula::Op::And) return conjoin(a, b);
    if (node.op == Formula::Op::Or) return disjoin(a, b);
    if (node.op == Formula::Op::Xor) return connect(Expression::Op::Xor, a, b);
    const Knowledge& goal = node.operands() == 2 ? b : a;
    return {goal.may_hold, goal.may_fail, gates_.conjunction(goal.may_hold, goal.may_fail), goal.may_hold};
  }

  const Model& model_;
  ExpressionBuilder gates_;
};

}  // namespace

InputVerdict decide_by_inputs(const Model& model, const Formula& formula) {
  InputReasoning reasoning(model);
  const auto known = reasoning.of_formula(formula);
  return {reasoning.build(known.undecided), reasoning.build(known.value)};
}

Expression inputs_allowing(const Model& model, const Expression& condition) {
  InputReasoning reasoning(model);
  return reasoning.build(reasoning.of_condition(condition).may_hold);
}

std::vector<Assignment> implied_values(const Expression& condition) {
  const auto gates = condition.gates();
  std::vector<std::optional<bool>> required(gates.size());
  required.back() = true;
  std::vector<Assignment> values;
  for (std::size_t i = gates.size(); i-- > 0;) {
    const std::optional<bool> value = required[i];
    if (!value) continue;
    const auto [op, left, right] = gates[i];
    if (op == Expression::Op::Var) values.push_back({left, *value});
    if (op == Expression::Op::Not) required[left] = !*value;
    if (op == (*value ? Expression::Op::And : Expression::Op::Or)) required[left] = required[right] = value;
  }
  return values;
}

}  // namespace catchment
