#pragma once

#include <cstdint>
#include <vector>

#include "engine/model/state.hpp"

namespace catchment {

/// Real functions of a state, as a flat list of steps. Operands come before their step and may be shared, so
/// nothing recurses. As in C, a number other than 0 is true, and a truth is 0 or 1.
struct Arithmetic {
  using Id = std::uint32_t;
  /// In the order of the number of operands.
  enum class Op : std::uint8_t {
    Number,
    Var,
    Unknown,  ///< A parameter that has no value.
    Not,
    Negate,
    Abs,
    Floor,
    Ceil,
    Log,
    Exp,
    And,
    Or,
    Xor,
    Less,
    LessOrEqual,
    Equal,
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Choice
  };
  struct Step {
    Op op = Op::Number;
    Id first = 0;  ///< The variable of Var, the index of Unknown, or else the first operand.
    Id second = 0;
    Id third = 0;
    double number = 0;
    int operands() const {
      return op == Op::Choice ? 3 : op >= Op::And ? 2 : static_cast<int>(op >= Op::Not);
    }
  };

  std::vector<Step> steps;

  Id add(Step step);
  Id number(double value) { return add({.number = value}); }
  /// The value of each step in `state`. An unknown parameter is not a number.
  std::vector<double> evaluate(const State& state) const;
  /// For the operations of one or two operands.
  static double apply(Op op, double a, double b);
};

}  // namespace catchment
