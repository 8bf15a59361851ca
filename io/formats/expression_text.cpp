#include "io/formats/expression_text.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/formats/source_text.hpp"

namespace catchment::formats {
namespace {

const Spelling::Operator& spelling_of(Expression::Op op, const Spelling& spelling) {
  if (op == Expression::Op::Not) return spelling.negation;
  if (op == Expression::Op::And) return spelling.conjunction;
  return op == Expression::Op::Or ? spelling.disjunction : spelling.exclusion;
}

/// Joins `operands` in a balanced tree, since each level of the tree doubles the text below it.
ExpressionBuilder::Id balanced_parity(ExpressionBuilder& builder,
                                      std::vector<ExpressionBuilder::Id> operands) {
  for (std::size_t i = 0; i + 1 < operands.size(); i += 2) {
    operands.push_back(builder.choice(operands[i], builder.negation(operands[i + 1]), operands[i + 1]));
  }
  return operands.back();
}

}  // namespace

void append_expression(std::string& text, const Expression& expression, std::uint32_t root,
                       const Spelling& spelling, const GateText& gate_text) {
  using Op = Expression::Op;
  struct Visit {
    std::uint32_t gate;
    bool wrapped;
    int operands_done = 0;
  };
  const auto gates = expression.gates();
  std::vector<Visit> stack;
  // `joined` is the operator that needs no brackets here.
  const auto enter = [&](std::uint32_t at, Op joined) {
    const Op op = gates[at].op;
    if (op <= Op::True) {
      text += spelling.constants[op == Op::True ? 1 : 0];
    } else if (const std::string* const given = gate_text(at)) {
      text += *given;
    } else {
      stack.push_back({at, op == Op::Not || op != joined});
      if (stack.back().wrapped) text += spelling_of(op, spelling).open;
    }
  };
  enter(root, spelling.bare_root ? gates[root].op : Op::Var);
  while (!stack.empty()) {
    if (text.size() > kMostFileBytes) {
      throw LimitError(
          fmt::format("written out in this format, the rules pass the limit of {} MiB for a model file. "
                      "An .smv file names their repeated parts, and stays small",
                      kMostFileBytes >> 20U));
    }
    Visit& visit = stack.back();
    const Expression::Gate& gate = gates[visit.gate];
    const int operand = visit.operands_done++;
    if (operand == gate.operands()) {
      if (visit.wrapped) text += spelling_of(gate.op, spelling).close;
      stack.pop_back();
      continue;
    }
    if (operand == 1) text += spelling_of(gate.op, spelling).between;
    // Not every tool reads an exclusive or of more than two operands.
    enter(operand == 0 ? gate.left : gate.right, gate.op == Op::Xor ? Op::Var : gate.op);
  }
}

void append_expression(std::string& text, const Expression& expression, const Spelling& spelling,
                       const std::vector<std::string>& variables) {
  const auto gates = expression.gates();
  append_expression(text, expression, static_cast<std::uint32_t>(gates.size() - 1), spelling,
                    [&](std::uint32_t at) {
                      return gates[at].op == Expression::Op::Var ? &variables[gates[at].left] : nullptr;
                    });
}

std::vector<std::uint32_t> gate_uses(const Expression& expression) {
  std::vector<std::uint32_t> uses(expression.gates().size());
  for (const auto& gate : expression.gates()) {
    if (gate.operands() >= 1) ++uses[gate.left];
    if (gate.operands() == 2) ++uses[gate.right];
  }
  return uses;
}

Expression without_exclusions(const Expression& expression) {
  using Op = Expression::Op;
  const auto gates = expression.gates();
  if (expression.constant_value()) return expression;
  // A link is an Xor or Not gate whose only use is within a chain of exclusive ors.
  const std::vector<std::uint32_t> uses = gate_uses(expression);
  std::vector<bool> is_link(gates.size());
  for (std::size_t i = gates.size(); i-- > 0;) {
    if (gates[i].op != Op::Xor && !is_link[i]) continue;
    for (const std::uint32_t operand :
         {gates[i].left, gates[i].op == Op::Xor ? gates[i].right : gates[i].left}) {
      is_link[operand] = uses[operand] == 1 && (gates[operand].op == Op::Xor || gates[operand].op == Op::Not);
    }
  }
  ExpressionBuilder builder;
  std::vector<ExpressionBuilder::Id> ids(gates.size());
  const auto chain = [&](const Expression::Gate& top) {
    std::vector<ExpressionBuilder::Id> operands;
    bool negated = false;
    for (std::vector<std::uint32_t> pending{top.right, top.left}; !pending.empty();) {
      const std::uint32_t at = pending.back();
      pending.pop_back();
      if (!is_link[at]) {
        operands.push_back(ids[at]);
        continue;
      }
      negated = negated != (gates[at].op == Op::Not);
      if (gates[at].op == Op::Xor) pending.push_back(gates[at].right);
      pending.push_back(gates[at].left);
    }
    const auto parity = balanced_parity(builder, std::move(operands));
    return negated ? builder.negation(parity) : parity;
  };
  for (std::size_t i = 0; i < gates.size(); ++i) {
    if (is_link[i]) continue;
    const auto [op, left, right] = gates[i];
    ids[i] = op == Op::Var   ? builder.variable(left)
             : op == Op::Not ? builder.negation(ids[left])
             : op == Op::And ? builder.conjunction(ids[left], ids[right])
             : op == Op::Or  ? builder.disjunction(ids[left], ids[right])
                             : chain(gates[i]);
  }
  return builder.build(ids.back());
}

}  // namespace catchment::formats
