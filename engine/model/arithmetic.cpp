#include "engine/model/arithmetic.hpp"

#include <algorithm>
#include <cmath>

namespace catchment {

Arithmetic::Id Arithmetic::add(Step step) {
  steps.push_back(step);
  return static_cast<Id>(steps.size() - 1);
}

std::vector<double> Arithmetic::evaluate(const State& state) const {
  std::vector<double> values;
  values.reserve(steps.size());
  for (const Step& step : steps) {
    if (step.op == Op::Choice) {
      values.push_back(values[values[step.first] != 0 ? step.second : step.third]);
    } else if (step.operands() > 0) {
      values.push_back(apply(step.op, values[step.first], values[step.second]));
    } else if (step.op == Op::Var) {
      values.push_back(state[step.first] ? 1 : 0);
    } else {
      values.push_back(step.op == Op::Number ? step.number : std::nan(""));
    }
  }
  return values;
}

double Arithmetic::apply(Op op, double a, double b) {
  const auto truth = [](bool holds) { return holds ? 1.0 : 0.0; };
  switch (op) {
    case Op::Not:
      return truth(a == 0);
    case Op::Negate:
      return -a;
    case Op::Abs:
      return std::abs(a);
    case Op::Floor:
      return std::floor(a);
    case Op::Ceil:
      return std::ceil(a);
    case Op::Log:
      return std::log(a);
    case Op::Exp:
      return std::exp(a);
    case Op::And:
      return truth(a != 0 && b != 0);
    case Op::Or:
      return truth(a != 0 || b != 0);
    case Op::Xor:
      return truth((a != 0) != (b != 0));
    case Op::Less:
      return truth(a < b);
    case Op::LessOrEqual:
      return truth(a <= b);
    case Op::Equal:
      return truth(a == b);
    case Op::Add:
      return a + b;
    case Op::Subtract:
      return a - b;
    case Op::Multiply:
      return a * b;
    case Op::Divide:
      return a / b;
    case Op::Min:
      return std::min(a, b);
    case Op::Max:
      return std::max(a, b);
    default:
      return std::nan("");
  }
}

}  // namespace catchment
