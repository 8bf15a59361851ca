// Bit-sliced evaluation. The state numbers are transposed, so that a row holds one variable in every state;
// each gate is then one operation on rows; and the rows of the results are transposed back, to a word for
// each state. A transposition works on 32 blocks of 32 x 32 bits side by side, so it needs no shuffles, and
// the compiler's own vector types serve for every instruction set.

#include "engine/explicit/row_program.hpp"

#include <cstring>
#include <stdexcept>

#include "engine/run/instruction_set.hpp"

namespace catchment {
namespace {

struct RowWork {
  std::span<const RowProgram::Step> steps;
  std::span<const RowProgram::Operand> results;
  RowProgram::Row* rows;
  RowProgram::Row* values;
};

/// `Lanes` is a vector of state numbers. Everything is inlined, so that the code takes its caller's
/// instruction set.
template <typename Lanes>
struct RowKernel {
  using Row = RowProgram::Row;
  using View [[gnu::may_alias]] = Lanes;
  static constexpr std::size_t kVectors = sizeof(Row) / sizeof(Lanes);

  [[gnu::always_inline]] static View* vectors(Row& row) { return reinterpret_cast<View*>(row.words.data()); }

  template <unsigned Width, StateNumber Mask>
  [[gnu::always_inline]] static void exchange_blocks(Row* rows) {
    for (unsigned row = 0; row < RowProgram::kBits; row = (row + Width + 1) & ~Width) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kVectors; ++i) {
        const Lanes upper = vectors(rows[row])[i];
        const Lanes lower = vectors(rows[row + Width])[i];
        const Lanes difference = ((upper >> Width) ^ lower) & Mask;
        vectors(rows[row])[i] = upper ^ (difference << Width);
        vectors(rows[row + Width])[i] = lower ^ difference;
      }
    }
  }

  [[gnu::always_inline]] static void transpose(Row* rows) {
    exchange_blocks<16, 0x0000ffffU>(rows);
    exchange_blocks<8, 0x00ff00ffU>(rows);
    exchange_blocks<4, 0x0f0f0f0fU>(rows);
    exchange_blocks<2, 0x33333333U>(rows);
    exchange_blocks<1, 0x55555555U>(rows);
  }

  [[gnu::always_inline]] static void run(const RowWork work) {
    transpose(work.rows);
    Row* result = work.rows + RowProgram::kBits;
    for (const RowProgram::Step step : work.steps) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kVectors; ++i) {
        const Lanes a = vectors(work.rows[step.left.row])[i] ^ step.left.negation;
        const Lanes b = vectors(work.rows[step.right.row])[i] ^ step.right.negation;
        vectors(*result)[i] = step.exclusive ? a ^ b : a & b;
      }
      ++result;
    }
    for (std::size_t bit = 0; bit < work.results.size(); ++bit) {
      const RowProgram::Operand operand = work.results[bit];
      for (std::size_t i = 0; i < kVectors; ++i)
        vectors(work.values[bit])[i] = vectors(work.rows[operand.row])[i] ^ operand.negation;
    }
    transpose(work.values);
  }
};

// These vectors are SSE2 on x86-64, and NEON on Arm.
void run_rows_portably(const RowWork& work) {
  using Lanes [[gnu::vector_size(16)]] = StateNumber;
  RowKernel<Lanes>::run(work);
}

#if defined(__x86_64__)
[[gnu::target("avx2")]] void run_rows_with_avx2(const RowWork& work) {
  using Lanes [[gnu::vector_size(32)]] = StateNumber;
  RowKernel<Lanes>::run(work);
}
#else
void run_rows_with_avx2(const RowWork& work) { run_rows_portably(work); }
#endif

RowProgram::Operand negated_operand(RowProgram::Operand operand) { return {operand.row, ~operand.negation}; }

}  // namespace

RowProgram::RowProgram(std::span<const Expression> expressions, InstructionSet instruction_set)
    : instruction_set_(instruction_set) {
  if (expressions.size() > kBits) throw std::invalid_argument("a state number holds at most 32 variables");
  static const InstructionSet best = supported_instruction_sets().back();
  if (instruction_set_ == InstructionSet::Best) instruction_set_ = best;
  std::vector<Operand> operands;
  for (const Expression& expression : expressions) {
    operands.clear();
    for (const Expression::Gate& gate : expression.gates()) operands.push_back(add(gate, operands));
    results_.push_back(operands.back());
  }
}

RowProgram::Operand RowProgram::add(const Expression::Gate& gate, std::span<const Operand> earlier) {
  using Op = Expression::Op;
  const auto step = [&](bool exclusive, Operand left, Operand right) {
    steps_.push_back({exclusive, left, right});
    return Operand{static_cast<std::uint32_t>(rows() - 1), 0};
  };
  switch (gate.op) {
    case Op::Var:
      return {gate.left, 0};
    case Op::Not:
      return negated_operand(earlier[gate.left]);
    case Op::And:
      return step(false, earlier[gate.left], earlier[gate.right]);
    case Op::Or:
      return negated_operand(
          step(false, negated_operand(earlier[gate.left]), negated_operand(earlier[gate.right])));
    case Op::Xor:
      return step(true, earlier[gate.left], earlier[gate.right]);
    default:
      return step(true, {0, 0}, {0, gate.op == Op::True ? UINT32_MAX : 0});
  }
}

void RowProgram::evaluate(const Words& states, std::span<Row> scratch, Words& values) const {
  std::array<Row, kBits> value_rows{};
  std::memcpy(scratch.data(), states.data(), sizeof(states));
  const RowWork work{steps_, results_, scratch.data(), value_rows.data()};
  if (instruction_set_ == InstructionSet::Portable || instruction_set_ == InstructionSet::Neon) {
    run_rows_portably(work);
  } else {
    run_rows_with_avx2(work);
  }
  std::memcpy(values.data(), value_rows.data(), sizeof(values));
}

}  // namespace catchment
