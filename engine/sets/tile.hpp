#pragma once

#include <optional>

#include "engine/sets/tile_kernels.hpp"

// Conversions between one tile and expressions, states and bitmaps, which both stores share.
namespace catchment {

/// The result of `operation` where it follows from an operand being empty, full or the other operand.
template <typename Page>
std::optional<Page> known_result(SetOperation operation, Page a, Page b, Page empty, Page full) {
  switch (operation) {
    case SetOperation::Intersection:
      if (a == empty || b == full || a == b) return a;
      if (b == empty || a == full) return b;
      break;
    case SetOperation::Union:
      if (a == full || b == empty || a == b) return a;
      if (b == full || a == empty) return b;
      break;
    case SetOperation::Difference:
      if (a == empty || b == full || a == b) return empty;
      if (b == empty) return a;
      break;
    case SetOperation::SymmetricDifference:
      if (a == b) return empty;
      if (a == empty || b == empty) return a == empty ? b : a;
      break;
  }
  return std::nullopt;
}

/// The states of one tile where `expression`, over bits, holds. `high` has the values of the bits above the
/// tile, at their own positions. Writes `out` only if the result is Mixed.
Fill evaluate_tile(TileShape shape, const Expression& expression, const State& high, Word* out);

/// The bits above the tile that `expression` reads, sorted.
std::vector<Variable> high_support(const Expression& expression, TileShape shape);

/// Writes the tile that holds only `state`.
void single_state_tile(TileShape shape, const State& state, Word* out);
bool tile_contains(TileShape shape, const Word* tile, const State& state);
/// Sets the low bits of `state` to the first member of a tile that is not empty.
void first_in_tile(TileShape shape, const Word* tile, State& state);
void flip_tile(const TileKernels& kernels, TileShape shape, const Word* tile, unsigned bit, Word* out);

void tile_from_bitmap(TileShape shape, const Bitmap& bitmap, std::uint64_t index, Word* out);
/// Tiles of under 6 variables share words, so those must not be written by several threads.
void tile_to_bitmap(TileShape shape, const Word* tile, std::uint64_t index, Bitmap& bitmap);

ExpressionBuilder::Id tile_to_gates(TileShape shape, const Word* tile, ExpressionBuilder& builder);
/// The gate that is `parts[i]` where the bits from `first_bit` up spell i. It overwrites `parts`.
ExpressionBuilder::Id select_gate(std::span<ExpressionBuilder::Id> parts, unsigned first_bit,
                                  ExpressionBuilder& builder);

/// The number that `count` bits of `state` spell, from `first` up; and the reverse.
std::uint64_t read_bits(const State& state, unsigned first, unsigned count);
void write_bits(State& state, unsigned first, unsigned count, std::uint64_t number);

/// Over bits, the states that a step in `direction` across `bit` may add: backward those that the bit can
/// leave, and forward those that it can enter. So both directions are X |= mask & flip(X).
Expression step_mask(const BitNetwork& network, Direction direction, unsigned bit);

}  // namespace catchment
