#include "engine/model/satisfiability.hpp"

#include <algorithm>
#include <cadical.hpp>

#include "engine/base/errors.hpp"
#include "engine/base/random.hpp"
#include "engine/model/truth_table.hpp"

namespace catchment {
namespace {

bool holds_in_a_sample(const Expression& expression, const std::vector<Variable>& support) {
  Random random(1);
  std::vector<std::uint64_t> values(support.back() + 1);
  for (int round = 0; round < 4; ++round) {
    for (const Variable v : support) values[v] = random.next();
    if (expression.evaluate(values) != 0) return true;
  }
  return false;
}

constexpr int kSatisfiable = 10;
constexpr int kUndecided = 0;

// Tseitin's encoding: gate i is the solver's variable i + 1. A variable has one gate, so no more is needed.
void require(CaDiCaL::Solver& solver, const Expression& expression) {
  solver.set("quiet", 1);
  const auto clause = [&](std::initializer_list<int> literals) {
    for (const int literal : literals) solver.add(literal);
    solver.add(0);
  };
  int out = 0;
  for (const auto& gate : expression.gates()) {
    ++out;
    const int a = static_cast<int>(gate.left) + 1;
    const int b = static_cast<int>(gate.right) + 1;
    if (gate.op == Expression::Op::Not) {
      clause({out, a});
      clause({-out, -a});
    } else if (gate.op == Expression::Op::Xor) {
      for (const int sign : {1, -1}) {
        clause({-out, sign * a, sign * b});
        clause({out, sign * a, -sign * b});
      }
    } else if (gate.operands() == 2) {
      const int sign = gate.op == Expression::Op::And ? 1 : -1;
      clause({-sign * out, sign * a});
      clause({-sign * out, sign * b});
      clause({sign * out, -sign * a, -sign * b});
    }
  }
  clause({out});
}

int solve(CaDiCaL::Solver& solver) {
  constexpr int kConflictLimit = 200'000;
  solver.limit("conflicts", kConflictLimit);
  return solver.solve();
}

bool solver_finds_a_state(const Expression& expression) {
  CaDiCaL::Solver solver;
  require(solver, expression);
  const int verdict = solve(solver);
  if (verdict == kUndecided)
    throw LimitError("a rule is too intricate to decide whether it can be true; simplify it");
  return verdict == kSatisfiable;
}

}  // namespace

bool is_satisfiable(const Expression& expression) {
  if (const auto value = expression.constant_value()) return *value;
  const std::vector<Variable> support = expression.support();
  if (support.size() > 8 && holds_in_a_sample(expression, support)) return true;
  if (support.size() > 14) return solver_finds_a_state(expression);
  const auto table = truth_table(expression, support);
  return std::any_of(table.begin(), table.end(), [](std::uint64_t rows) { return rows != 0; });
}

bool for_each_solution(const Expression& expression, std::span<const Variable> variables, std::size_t size,
                       const std::function<bool(const State&)>& visit) {
  if (expression.constant_value() == false) return true;
  CaDiCaL::Solver solver;
  require(solver, expression);
  std::vector<int> proposition(size);
  int last = 0;
  for (const auto& gate : expression.gates()) {
    ++last;
    if (gate.op == Expression::Op::Var) proposition[gate.left] = last;
  }
  for (const Variable v : variables) {
    if (proposition[v] == 0) proposition[v] = ++last;
    solver.freeze(proposition[v]);
  }
  for (State state(size);;) {
    if (const int verdict = solve(solver); verdict != kSatisfiable) return verdict != kUndecided;
    for (const Variable v : variables) state[v] = solver.val(proposition[v]) > 0;
    if (!visit(state)) return false;
    for (const Variable v : variables) solver.add(state[v] ? -proposition[v] : proposition[v]);
    solver.add(0);
  }
}

}  // namespace catchment
