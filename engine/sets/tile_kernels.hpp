#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "engine/sets/store.hpp"

namespace catchment {

using Word = std::uint64_t;

/// A tile is the bitmap of the states that differ only in their lowest `bits` variables: bit s of the tile is
/// the state whose low variables spell s. It is made of 512-bit lines, and is aligned to one. A tile of under
/// 9 variables repeats to fill a line, as if the missing variables existed and nothing depended on them.
struct TileShape {
  static constexpr unsigned kLineBits = 9;
  static constexpr unsigned kLineWords = 8;
  static constexpr unsigned kMaxBits = 15;  // So that one word has a bit for each line.
  static constexpr unsigned kMaxWords = 1U << (kMaxBits - 6);

  unsigned bits;
  unsigned lines() const { return bits <= kLineBits ? 1 : 1U << (bits - kLineBits); }
  unsigned words() const { return lines() * kLineWords; }
  std::size_t bytes() const { return words() * sizeof(Word); }
  std::uint64_t all_lines() const { return UINT64_MAX >> (64 - lines()); }
};

/// Room for a tile of any shape.
struct alignas(64) TileBuffer {
  std::array<Word, TileShape::kMaxWords> words;
  Word* data() { return words.data(); }
};

inline constexpr TileBuffer kEmptyTile{};
inline constexpr TileBuffer kFullTile = [] {
  TileBuffer tile{};
  tile.words.fill(UINT64_MAX);
  return tile;
}();
inline const Word* empty_tile() { return kEmptyTile.words.data(); }
inline const Word* full_tile() { return kFullTile.words.data(); }

/// For each variable of a tile, the states that a step across that variable may add.
struct TileMasks {
  TileMasks() { of.fill(empty_tile()); }
  std::array<const Word*, TileShape::kMaxBits> of;
};

/// A neighbour tile across a high variable, and the states that a step from it may add.
struct TileSource {
  const Word* mask;
  const Word* states;
};

enum class Fill { Empty, Full, Mixed };

/// The loops that touch states, compiled once for each instruction set. With `flip_v` exchanging each state
/// with its neighbour across v, step(X) is the union over the tile's variables of masks[v] & flip_v(X).
struct TileKernels {
  Fill (*combine)(TileShape shape, SetOperation operation, Word* out, const Word* a, const Word* b);
  Fill (*fill_of)(TileShape shape, const Word* tile);
  /// The states in both, each counted once even in a tile that repeats.
  std::uint64_t (*count_common)(TileShape shape, const Word* a, const Word* b);
  /// out = tile | (within & what the sources add). Returns a bit for each line that grew. `out` may be
  /// `tile`.
  std::uint64_t (*absorb)(TileShape shape, Word* out, const Word* tile, const Word* within,
                          std::span<const TileSource> sources);
  /// out |= step(tile).
  void (*step)(TileShape shape, Word* out, const Word* tile, const TileMasks& masks);
  /// Repeats tile |= within & step(tile) until nothing changes. The tile was closed before the lines of
  /// `grown` grew.
  void (*close)(TileShape shape, Word* tile, const Word* within, const TileMasks& masks, std::uint64_t grown);
  /// Repeats tile &= held | step(tile) until nothing changes. Returns whether anything did.
  bool (*trim)(TileShape shape, Word* tile, const Word* held, const TileMasks& masks);
};

/// Throws InputError if this processor lacks the instruction set.
const TileKernels& tile_kernels(InstructionSet set);

}  // namespace catchment
