#pragma once

#include <optional>
#include <vector>

#include "engine/model/arithmetic.hpp"
#include "io/formats/value_cases.hpp"

namespace catchment::formats {

/// Finds in which states a rate is above 0. A parameter with no value is taken to be positive where it scales
/// or adds to a rate, but is not tested or compared.
class RateSigns {
 public:
  using Id = ExpressionBuilder::Id;

  /// What is known of a value.
  struct Quantity {
    enum class Kind { Exact, Positive, Negative, Undecided, NotANumber };
    Kind kind = Kind::Exact;
    /// The value if it is exact, and else the index of the parameter that it depends on, or kTooManyValues.
    double number = 0;
    bool operator<(const Quantity& other) const {
      return kind != other.kind ? kind < other.kind : number < other.number;
    }
  };
  static constexpr double kTooManyValues = -1;

  /// `where` is the place for a message about the budget.
  RateSigns(const Arithmetic& arithmetic, ExpressionBuilder& builder, CaseBudget& budget,
            std::string_view where);

  Id positive(Arithmetic::Id step) { return with_sign(step, 1); }
  Id negative(Arithmetic::Id step) { return with_sign(step, -1); }
  /// A value of unknown sign that the step has in some state of `within`, if there is one.
  std::optional<Quantity> doubt(Arithmetic::Id step, Id within);

 private:
  /// A truth stays one condition, so that plain logic becomes just the gates that it is written as.
  struct Value {
    std::optional<Id> truth;
    Cases<Quantity> cases;
  };

  const Cases<Quantity>& cases(Arithmetic::Id step);
  Id with_sign(Arithmetic::Id step, int sign);
  std::optional<Id> logic(const Arithmetic::Step& step);
  Cases<Quantity> choice(const Arithmetic::Step& step);
  Cases<Quantity> calculate(const Arithmetic::Step& step);

  ExpressionBuilder& builder_;
  CaseBudget& budget_;
  std::string_view where_;
  std::vector<Value> values_;
};

}  // namespace catchment::formats
