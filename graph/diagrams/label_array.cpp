// From the store's order of bits to that of the variables is a transposition. It goes through tiles that span
// the lowest bits of both orders, so that memory is read and written in whole rows, and only a tile in the
// cache is visited out of order.
#include "graph/diagrams/label_array.hpp"

#include <algorithm>
#include <array>

#include "engine/explicit/word_bits.hpp"

namespace catchment {
namespace {

using Offsets = std::vector<std::uint64_t>;

// For each number below 2^weights.size(), the sum of the weights of its bits.
Offsets subset_sums(const Offsets& weights) {
  Offsets sums{0};
  for (const std::uint64_t weight : weights) {
    for (std::size_t i = 0, count = sums.size(); i < count; ++i) sums.push_back(sums[i] + weight);
  }
  return sums;
}

class Transposition {
 public:
  explicit Transposition(const StateSpace& space) {
    const unsigned bits = space.bit_network().bits();
    const unsigned asked = space.run().settings().tuning.tile_bits;
    row_bits_ = std::min({bits, kRowBits, asked == 0 ? kRowBits : asked});
    const unsigned tile_bits = std::min(bits, 2 * row_bits_);
    for (const Variable v : space.bit_network().variables)
      target_of_bit_.push_back(std::uint64_t{1} << (bits - 1 - space.network().position(v)));

    Offsets source_rows;
    Offsets tile_columns;
    Offsets tile_rows;
    Offsets target_rows;
    // The bits come in the target's order, so those of its rows are sure of a place in the tile.
    for (unsigned target = 0; target < bits; ++target) {
      const unsigned bit = space.bit_network().bit_of[space.network().variables[bits - 1 - target]];
      std::uint64_t in_tile = std::uint64_t{1} << bit;
      if (bit >= row_bits_ && row_bits_ + source_rows.size() == tile_bits) {
        outer_bits_.push_back(bit);
        continue;
      }
      if (bit >= row_bits_) {
        in_tile = pitch() << source_rows.size();
        source_rows.push_back(std::uint64_t{1} << bit);
      }
      (target < row_bits_ ? tile_columns : tile_rows).push_back(in_tile);
      if (target >= row_bits_) target_rows.push_back(std::uint64_t{1} << target);
    }
    std::ranges::sort(outer_bits_);
    source_rows_ = subset_sums(source_rows);
    tile_columns_ = subset_sums(tile_columns);
    tile_rows_ = subset_sums(tile_rows);
    target_rows_ = subset_sums(target_rows);
  }

  template <typename Cell>
  void run(const Run& run, const ClassReader& read, Cell* cells) const {
    constexpr std::uint64_t kTilesPerTask = 32;
    const std::uint64_t tiles = std::uint64_t{1} << outer_bits_.size();
    run.parallel_for((tiles + kTilesPerTask - 1) / kTilesPerTask, [&](std::size_t task) {
      run.poll();
      std::vector<Cell> tile(source_rows_.size() * pitch());
      for (std::uint64_t i = task * kTilesPerTask; i < std::min(tiles, (task + 1) * kTilesPerTask); ++i) {
        std::uint64_t source = 0;
        std::uint64_t target = 0;
        for_each_bit(i, [&](unsigned outer) {
          source += std::uint64_t{1} << outer_bits_[outer];
          target += target_of_bit_[outer_bits_[outer]];
        });
        const bool uniform = load(read, source, tile.data());
        store(tile.data(), uniform, cells + target);
      }
    });
  }

 private:
  static constexpr unsigned kRowBits = 8;
  static constexpr std::size_t kRow = 1U << kRowBits;

  std::size_t row() const { return std::size_t{1} << row_bits_; }
  // Rows a power of two apart would compete for the same lines of the cache.
  static std::uint64_t pitch() { return kRow + 64; }

  template <typename Cell>
  static void narrow(const std::int32_t* __restrict from, Cell* __restrict to) {
    for (std::size_t i = 0; i < kRow; ++i) to[i] = static_cast<Cell>(from[i]);
  }

  // Returns whether the tile has one value throughout.
  template <typename Cell>
  bool load(const ClassReader& read, std::uint64_t source, Cell* tile) const {
    std::array<std::int32_t, kRow> classes{};
    bool uniform = true;
    for (std::size_t i = 0; i < source_rows_.size(); ++i) {
      const bool equal = read(source + source_rows_[i], std::span(classes).first(row()));
      if (equal) {
        std::fill_n(tile + i * pitch(), kRow, static_cast<Cell>(classes[0]));
      } else {
        narrow(classes.data(), tile + i * pitch());
      }
      uniform = uniform && equal && classes[0] == tile[0];
    }
    return uniform;
  }

  template <typename Cell>
  void store(const Cell* tile, bool uniform, Cell* target) const {
    const std::uint64_t* const columns = tile_columns_.data();
    const std::size_t count = row();
    for (std::size_t i = 0; i < target_rows_.size(); ++i) {
      Cell* const to = target + target_rows_[i];
      const Cell* const from = tile + tile_rows_[i];
      if (uniform) {
        std::fill_n(to, count, tile[0]);
        continue;
      }
#pragma GCC unroll 8
      for (std::size_t j = 0; j < count; ++j) to[j] = from[columns[j]];
    }
  }

  unsigned row_bits_;
  Offsets target_of_bit_;
  std::vector<unsigned> outer_bits_;
  Offsets source_rows_;
  Offsets tile_columns_;
  Offsets tile_rows_;
  Offsets target_rows_;
};

}  // namespace

LabelArray::LabelArray(const Run& run, unsigned bits, std::size_t sets)
    : bits_(bits),
      width_(width_for(sets)),
      reservation_(run, "an array with a label for every state", size() * width_),
      cells_(size() * width_) {}

LabelArray array_of_classes(const StateSpace& space, const Partition& partition) {
  LabelArray array(space.run(), space.bit_network().bits(), partition.classes().size());
  const ClassReader read = partition.class_reader();
  array.with_cells([&](auto* cells) { Transposition(space).run(space.run(), read, cells); });
  return array;
}

}  // namespace catchment
