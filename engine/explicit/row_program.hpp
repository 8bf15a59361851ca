#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/expression.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// The number of a state in a BitNetwork of at most 32 bits, or a set of those bits.
using StateNumber = std::uint32_t;

/// Up to 32 expressions of up to 32 variables, made ready to evaluate in many states at once.
class RowProgram {
 public:
  static constexpr unsigned kBits = 32;
  static constexpr std::size_t kStates = 1024;
  using Words = std::array<StateNumber, kStates>;
  /// One bit for each of the states.
  struct alignas(64) Row {
    std::array<StateNumber, kStates / kBits> words;
  };
  /// A row, negated if `negation` is all ones.
  struct Operand {
    std::uint32_t row;
    StateNumber negation;
  };
  /// The conjunction or exclusive or of two operands. Its row follows those of the earlier steps.
  struct Step {
    bool exclusive;
    Operand left;
    Operand right;
  };

  RowProgram(std::span<const Expression> expressions, InstructionSet instruction_set);
  unsigned results() const { return static_cast<unsigned>(results_.size()); }
  /// How many rows evaluate() needs as scratch.
  std::size_t rows() const { return kBits + steps_.size(); }
  /// Bit i of each of `values` becomes expression i in the state at that place.
  void evaluate(const Words& states, std::span<Row> scratch, Words& values) const;

 private:
  Operand add(const Expression::Gate& gate, std::span<const Operand> earlier);

  InstructionSet instruction_set_;
  std::vector<Step> steps_;
  std::vector<Operand> results_;
};

}  // namespace catchment
