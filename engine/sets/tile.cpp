#include "engine/sets/tile.hpp"

#include <algorithm>
#include <bit>

#include "engine/model/truth_table.hpp"

namespace catchment {
namespace {

using Line = std::array<Word, TileShape::kLineWords>;

// Three-valued evaluation, which settles most tiles without touching their states.
Fill fill_from_high_bits(TileShape shape, const Expression& expression, const State& high) {
  using Op = Expression::Op;
  constexpr unsigned kCanBeFalse = 1;
  constexpr unsigned kCanBeTrue = 2;
  constexpr unsigned kEither = 3;
  thread_local std::vector<std::uint8_t> scratch;
  const auto gates = expression.gates();
  scratch.resize(std::max(scratch.size(), gates.size()));
  std::uint8_t* const can = scratch.data();
  unsigned value = 0;
  for (std::size_t i = 0; i < gates.size(); can[i++] = value) {
    const auto [op, left, right] = gates[i];
    const unsigned a = op >= Op::Not ? can[left] : 0;
    const unsigned b = op > Op::Not ? can[right] : 0;
    switch (op) {
      case Op::False:
        value = kCanBeFalse;
        break;
      case Op::True:
        value = kCanBeTrue;
        break;
      case Op::Var:
        value = left < shape.bits ? kEither : kCanBeFalse + static_cast<unsigned>(high[left]);
        break;
      case Op::Not:
        value = a == kEither ? a : kEither - a;
        break;
      case Op::And:
        value = (a & b & kCanBeTrue) | ((a | b) & kCanBeFalse);
        break;
      case Op::Or:
        value = ((a | b) & kCanBeTrue) | (a & b & kCanBeFalse);
        break;
      case Op::Xor:
        value = a == kEither || b == kEither ? kEither : kCanBeFalse + static_cast<unsigned>(a != b);
        break;
    }
  }
  if (value == kEither) return Fill::Mixed;
  return value == kCanBeTrue ? Fill::Full : Fill::Empty;
}

template <typename Operation>
Line each_word(const Line& a, const Line& b, Operation operation) {
  Line out;
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = operation(a[i], b[i]);
  return out;
}

const Line& evaluate_line(TileShape shape, const Expression& expression, const State& high, unsigned line) {
  using Op = Expression::Op;
  thread_local std::vector<Line> scratch;
  const auto gates = expression.gates();
  scratch.resize(std::max(scratch.size(), gates.size()));
  Line* const out = scratch.data();
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const auto [op, left, right] = gates[i];
    if (op == Op::And) {
      out[i] = each_word(out[left], out[right], std::bit_and());
    } else if (op == Op::Or) {
      out[i] = each_word(out[left], out[right], std::bit_or());
    } else if (op == Op::Xor) {
      out[i] = each_word(out[left], out[right], std::bit_xor());
    } else if (op == Op::Not) {
      out[i] = each_word(out[left], out[left], [](Word a, Word /*same*/) { return ~a; });
    } else if (left >= shape.bits) {
      out[i].fill(-static_cast<Word>(high[left]));
    } else if (left < 6 || left >= TileShape::kLineBits) {
      out[i].fill(bit_values(left, line * TileShape::kLineWords));
    } else {
      for (unsigned word = 0; word < TileShape::kLineWords; ++word) out[i][word] = bit_values(left, word);
    }
  }
  return out[gates.size() - 1];
}

// Repeats the first 2^bits bits of a tile to fill its line.
void fill_line(TileShape shape, Word* tile) {
  for (unsigned bit = shape.bits; bit < 6; ++bit) tile[0] |= tile[0] << (1U << bit);
  const unsigned period = 1U << (std::max(shape.bits, 6U) - 6);
  for (unsigned word = period; word < TileShape::kLineWords; ++word) tile[word] = tile[word - period];
}

Word lowest_states(unsigned bits) { return UINT64_MAX >> (64 - (1U << bits)); }

ExpressionBuilder::Id word_to_gates(Word word, unsigned bits, ExpressionBuilder& builder) {
  word &= lowest_states(bits);
  if (word == 0 || word == lowest_states(bits)) return ExpressionBuilder::constant(word != 0);
  const Word on = word >> (1U << (bits - 1));
  if (on == (word & lowest_states(bits - 1))) return word_to_gates(on, bits - 1, builder);
  std::array halves = {word_to_gates(word, bits - 1, builder), word_to_gates(on, bits - 1, builder)};
  return select_gate(halves, bits - 1, builder);
}

}  // namespace

Fill evaluate_tile(TileShape shape, const Expression& expression, const State& high, Word* out) {
  if (const Fill fill = fill_from_high_bits(shape, expression, high); fill != Fill::Mixed) return fill;
  unsigned read_line_bits = 0;
  for (const auto& gate : expression.gates()) {
    if (gate.op == Expression::Op::Var && gate.left >= TileShape::kLineBits && gate.left < shape.bits) {
      read_line_bits |= 1U << (gate.left - TileShape::kLineBits);
    }
  }
  for (unsigned line = 0; line < shape.lines(); ++line) {
    const unsigned equal_line = line & read_line_bits;
    const Word* words = equal_line < line ? out + equal_line * TileShape::kLineWords
                                          : evaluate_line(shape, expression, high, line).data();
    std::copy_n(words, TileShape::kLineWords, out + line * TileShape::kLineWords);
  }
  return tile_kernels(InstructionSet::Portable).fill_of(shape, out);
}

std::vector<Variable> high_support(const Expression& expression, TileShape shape) {
  std::vector<Variable> read = expression.support();
  std::erase_if(read, [&](Variable bit) { return bit < shape.bits; });
  return read;
}

void single_state_tile(TileShape shape, const State& state, Word* out) {
  const std::uint64_t number = read_bits(state, 0, shape.bits);
  std::fill_n(out, shape.words(), 0);
  out[number / 64] = Word{1} << (number % 64);
  fill_line(shape, out);
}

bool tile_contains(TileShape shape, const Word* tile, const State& state) {
  const std::uint64_t number = read_bits(state, 0, shape.bits);
  return ((tile[number / 64] >> (number % 64)) & 1U) != 0;
}

void first_in_tile(TileShape shape, const Word* tile, State& state) {
  const Word* word = std::find_if(tile, tile + shape.words(), [](Word states) { return states != 0; });
  write_bits(state, 0, shape.bits, (word - tile) * 64 + std::countr_zero(*word));
}

void flip_tile(const TileKernels& kernels, TileShape shape, const Word* tile, unsigned bit, Word* out) {
  TileMasks masks;
  masks.of[bit] = full_tile();
  std::fill_n(out, shape.words(), 0);
  kernels.step(shape, out, tile, masks);
}

void tile_from_bitmap(TileShape shape, const Bitmap& bitmap, std::uint64_t index, Word* out) {
  const std::uint64_t first = index << shape.bits;
  if (shape.bits < 6) {
    out[0] = (bitmap.words()[first / 64] >> (first % 64)) & lowest_states(shape.bits);
  } else {
    std::copy_n(&bitmap.words()[first / 64], 1U << (shape.bits - 6), out);
  }
  fill_line(shape, out);
}

void tile_to_bitmap(TileShape shape, const Word* tile, std::uint64_t index, Bitmap& bitmap) {
  const std::uint64_t first = index << shape.bits;
  if (shape.bits < 6) {
    bitmap.words()[first / 64] |= (tile[0] & lowest_states(shape.bits)) << (first % 64);
  } else {
    std::copy_n(tile, 1U << (shape.bits - 6), &bitmap.words()[first / 64]);
  }
}

ExpressionBuilder::Id tile_to_gates(TileShape shape, const Word* tile, ExpressionBuilder& builder) {
  const unsigned word_bits = std::min(shape.bits, 6U);
  std::vector<ExpressionBuilder::Id> parts(std::size_t{1} << (shape.bits - word_bits));
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] = i > 0 && tile[i] == tile[i - 1] ? parts[i - 1] : word_to_gates(tile[i], word_bits, builder);
  }
  return select_gate(parts, word_bits, builder);
}

ExpressionBuilder::Id select_gate(std::span<ExpressionBuilder::Id> parts, unsigned first_bit,
                                  ExpressionBuilder& builder) {
  for (std::size_t count = parts.size() / 2; count > 0; count /= 2, ++first_bit) {
    const auto variable = builder.variable(first_bit);
    for (std::size_t i = 0; i < count; ++i)
      parts[i] = builder.choice(variable, parts[2 * i + 1], parts[2 * i]);
  }
  return parts[0];
}

std::uint64_t read_bits(const State& state, unsigned first, unsigned count) {
  std::uint64_t number = 0;
  for (unsigned i = 0; i < count; ++i) number |= static_cast<std::uint64_t>(state[first + i]) << i;
  return number;
}

void write_bits(State& state, unsigned first, unsigned count, std::uint64_t number) {
  for (unsigned i = 0; i < count; ++i) state[first + i] = ((number >> i) & 1U) != 0;
}

Expression step_mask(const BitNetwork& network, Direction direction, unsigned bit) {
  if (direction == Direction::Backward) return network.unstable[bit];
  ExpressionBuilder builder;
  return builder.build(builder.insert(network.unstable[bit],
                                      [&](Variable read) { return builder.literal(read, read != bit); }));
}

}  // namespace catchment
