#include "io/formats/bma/target_function.hpp"

#include <cmath>
#include <numeric>

namespace catchment::formats {
namespace {

constexpr Fraction kNoNumber{0, 0};

std::int64_t floor_of(std::int64_t numerator, std::int64_t denominator) {
  return numerator / denominator - (numerator % denominator < 0 ? 1 : 0);
}

/// A number as it was written, with up to six decimals.
Fraction written_fraction(double number) {
  constexpr std::int64_t kScale = 1'000'000;
  constexpr double kLargest = 2e9;
  if (number > kLargest) return kNoNumber;
  const std::int64_t scaled = std::llround(number * kScale);
  return static_cast<double>(scaled) / kScale == number ? Fraction{scaled, kScale}.reduced() : kNoNumber;
}

Fraction apply_to_fractions(Arithmetic::Op op, Fraction a, Fraction b) {
  using enum Arithmetic::Op;
  if (a == kNoNumber || b == kNoNumber) return kNoNumber;
  const std::int64_t left = a.numerator * b.denominator;
  const std::int64_t right = b.numerator * a.denominator;
  const std::int64_t common = a.denominator * b.denominator;
  switch (op) {
    case Negate:
      return {-a.numerator, a.denominator};
    case Abs:
      return {std::abs(a.numerator), a.denominator};
    case Floor:
      return {floor_of(a.numerator, a.denominator)};
    case Ceil:
      return {-floor_of(-a.numerator, a.denominator)};
    case Add:
      return Fraction{left + right, common}.reduced();
    case Subtract:
      return Fraction{left - right, common}.reduced();
    case Multiply:
      return Fraction{a.numerator * b.numerator, common}.reduced();
    case Divide:
      return Fraction{left, right}.reduced();
    case Min:
      return left < right ? a : b;
    case Max:
      return left < right ? b : a;
    default:
      return kNoNumber;
  }
}

}  // namespace

Fraction Fraction::reduced() const {
  if (denominator == 0) return kNoNumber;
  const std::int64_t divisor = std::gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
  const Fraction lowest{numerator / divisor, denominator / divisor};
  // Within 31 bits, a sum of two products cannot overflow.
  return std::abs(lowest.numerator) > INT32_MAX || lowest.denominator > INT32_MAX ? kNoNumber : lowest;
}

std::int64_t Fraction::rounded() const { return floor_of(2 * numerator + denominator, 2 * denominator); }

Cases<Fraction> exact_values(const Arithmetic& arithmetic, Arithmetic::Id root,
                             const std::function<Cases<Fraction>(std::uint32_t variable)>& values_of,
                             ExpressionBuilder& builder, CaseBudget& budget, std::string_view where) {
  const Cases<Fraction> unused{{Fraction(), ExpressionBuilder::kTrue}};
  std::vector<Cases<Fraction>> values;
  values.reserve(arithmetic.steps.size());
  for (const Arithmetic::Step& step : arithmetic.steps) {
    if (step.op == Arithmetic::Op::Number) {
      values.push_back({{written_fraction(step.number), ExpressionBuilder::kTrue}});
    } else if (step.op == Arithmetic::Op::Var) {
      values.push_back(values_of(step.first));
      budget.spend(values.back().size(), where);
    } else {
      const Cases<Fraction>& second = step.operands() == 2 ? values[step.second] : unused;
      budget.spend(values[step.first].size() * second.size(), where);
      values.push_back(combine_cases(values[step.first], second, builder, [&](Fraction a, Fraction b) {
        return apply_to_fractions(step.op, a, b);
      }));
    }
  }
  return std::move(values[root]);
}

}  // namespace catchment::formats
