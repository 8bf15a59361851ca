#include "io/formats/maboss/rate_signs.hpp"

#include <cmath>
#include <utility>

#include "engine/model/satisfiability.hpp"

namespace catchment::formats {
namespace {

using Quantity = RateSigns::Quantity;

/// Past this many, only the signs of a step's values are kept, which is all that a long sum of rates needs.
constexpr std::size_t kMostExactValues = 4096;

Quantity exact_quantity(double number) {
  return std::isnan(number) ? Quantity{Quantity::Kind::NotANumber} : Quantity{Quantity::Kind::Exact, number};
}

std::optional<int> sign_of(const Quantity& value) {
  using enum Quantity::Kind;
  if (value.kind == Exact) return static_cast<int>(value.number > 0) - static_cast<int>(value.number < 0);
  if (value.kind == Positive || value.kind == Negative) return value.kind == Positive ? 1 : -1;
  return std::nullopt;
}

Quantity with_sign_only(std::optional<int> sign, double cause) {
  using enum Quantity::Kind;
  if (sign == 0) return {};
  return {!sign ? Undecided : *sign > 0 ? Positive : Negative, cause};
}

std::optional<int> sign_of_result(Arithmetic::Op op, std::optional<int> a, std::optional<int> b) {
  using enum Arithmetic::Op;
  if ((op == Multiply || op == And) && (a == 0 || b == 0)) return 0;
  if (op == Exp) return 1;
  if (!a || !b) return std::nullopt;
  if (op == Negate) return -*a;
  if (op == Multiply || (op == Divide && b != 0)) return *a * *b;
  if (op != Add && op != Subtract) return std::nullopt;
  const int added = op == Add ? *b : -*b;
  if (*a * added < 0) return std::nullopt;
  return *a != 0 ? *a : added;
}

Quantity apply_to_quantities(Arithmetic::Op op, const Quantity& a, const Quantity& b) {
  using enum Quantity::Kind;
  if (a.kind == NotANumber || b.kind == NotANumber) return {NotANumber};
  if (a.kind == Exact && b.kind == Exact) return exact_quantity(Arithmetic::apply(op, a.number, b.number));
  const Quantity& other = a.kind == Exact ? a : b;
  if (op == Arithmetic::Op::Or && other.kind == Exact && other.number != 0) return {Exact, 1};
  return with_sign_only(sign_of_result(op, sign_of(a), sign_of(b)), a.kind == Exact ? b.number : a.number);
}

}  // namespace

RateSigns::RateSigns(const Arithmetic& arithmetic, ExpressionBuilder& builder, CaseBudget& budget,
                     std::string_view where)
    : builder_(builder), budget_(budget), where_(where) {
  values_.reserve(arithmetic.steps.size());
  for (const Arithmetic::Step& step : arithmetic.steps) {
    Value value{logic(step)};
    if (!value.truth) value.cases = step.op == Arithmetic::Op::Choice ? choice(step) : calculate(step);
    if (value.cases.size() > kMostExactValues) {
      for (const auto& [quantity, condition] : std::exchange(value.cases, {})) {
        const bool exact = quantity.kind == Quantity::Kind::Exact;
        add_case(value.cases, exact ? with_sign_only(sign_of(quantity), kTooManyValues) : quantity, condition,
                 builder_);
      }
    }
    values_.push_back(std::move(value));
  }
}

const Cases<Quantity>& RateSigns::cases(Arithmetic::Id step) {
  Value& value = values_[step];
  if (value.truth && value.cases.empty()) {
    add_case(value.cases, exact_quantity(0), builder_.negation(*value.truth), builder_);
    add_case(value.cases, exact_quantity(1), *value.truth, builder_);
  }
  return value.cases;
}

std::optional<RateSigns::Id> RateSigns::logic(const Arithmetic::Step& step) {
  using enum Arithmetic::Op;
  if (step.op == Var) return builder_.variable(step.first);
  if (step.op == Number && (step.number == 0 || step.number == 1))
    return ExpressionBuilder::constant(step.number == 1);
  if (step.op != Not && step.op != And && step.op != Or && step.op != Xor) return std::nullopt;
  const auto a = values_[step.first].truth;
  const auto b = values_[step.op == Not ? step.first : step.second].truth;
  if (!a || !b) return std::nullopt;
  if (step.op == Not) return builder_.negation(*a);
  if (step.op == Xor) return builder_.exclusion(*a, *b);
  return step.op == And ? builder_.conjunction(*a, *b) : builder_.disjunction(*a, *b);
}

Cases<Quantity> RateSigns::choice(const Arithmetic::Step& step) {
  Cases<Quantity> result;
  for (const auto& [test, if_test] : cases(step.first)) {
    if (test.kind != Quantity::Kind::Exact) {
      add_case(result, apply_to_quantities(Arithmetic::Op::Not, test, test), if_test, builder_);
      continue;
    }
    const Cases<Quantity>& chosen = cases(test.number != 0 ? step.second : step.third);
    budget_.spend(chosen.size(), where_);
    for (const auto& [value, condition] : chosen)
      add_case(result, value, builder_.conjunction(if_test, condition), builder_);
  }
  return result;
}

Cases<Quantity> RateSigns::calculate(const Arithmetic::Step& step) {
  if (step.op == Arithmetic::Op::Number) return {{exact_quantity(step.number), ExpressionBuilder::kTrue}};
  if (step.op == Arithmetic::Op::Unknown) return {{with_sign_only(1, step.first), ExpressionBuilder::kTrue}};
  const Cases<Quantity> unused{{exact_quantity(1), ExpressionBuilder::kTrue}};
  const Cases<Quantity>& a = cases(step.first);
  const Cases<Quantity>& b = step.operands() == 2 ? cases(step.second) : unused;
  budget_.spend(a.size() * b.size(), where_);
  return combine_cases(a, b, builder_, [&](const Quantity& x, const Quantity& y) {
    return apply_to_quantities(step.op, x, y);
  });
}

RateSigns::Id RateSigns::with_sign(Arithmetic::Id step, int sign) {
  Id with = ExpressionBuilder::kFalse;
  for (const auto& [value, condition] : cases(step)) {
    if (sign_of(value) == sign) with = builder_.disjunction(with, condition);
  }
  return with;
}

std::optional<Quantity> RateSigns::doubt(Arithmetic::Id step, Id within) {
  for (const auto& [value, condition] : cases(step)) {
    if (!sign_of(value) && is_satisfiable(builder_.build(builder_.conjunction(within, condition))))
      return value;
  }
  return std::nullopt;
}

}  // namespace catchment::formats
