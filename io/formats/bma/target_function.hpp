#pragma once

#include <cstdint>
#include <functional>

#include "engine/model/arithmetic.hpp"
#include "io/formats/value_cases.hpp"

namespace catchment::formats {

/// An exact number, since a target that is rounded must not depend on whether thirds add up to a half.
struct Fraction {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;  ///< 0 if there is no such number, as after a division by 0 or an overflow.

  /// The same number in its lowest terms.
  Fraction reduced() const;
  /// The nearest whole number. A half goes up.
  std::int64_t rounded() const;
  bool operator==(const Fraction&) const = default;
  /// An order of the forms, which is not that of the values.
  bool operator<(const Fraction& other) const {
    return numerator != other.numerator ? numerator < other.numerator : denominator < other.denominator;
  }
};

/// The exact values of the step `root`, given those of each variable. `where` is the place for a message
/// about the budget.
Cases<Fraction> exact_values(const Arithmetic& arithmetic, Arithmetic::Id root,
                             const std::function<Cases<Fraction>(std::uint32_t variable)>& values_of,
                             ExpressionBuilder& builder, CaseBudget& budget, std::string_view where);

}  // namespace catchment::formats
