#pragma once

#include <cstdint>
#include <type_traits>

#include "engine/run/memory_block.hpp"
#include "graph/diagrams/partition.hpp"

namespace catchment {

/// The index of a set, or -1, for each of 2^bits states, in the smallest signed type that serves.
class LabelArray {
 public:
  /// The bytes of a cell that can hold the index of each of `sets` sets.
  static unsigned width_for(std::size_t sets) { return sets <= 1U << 7U ? 1 : (sets <= 1U << 15U ? 2 : 4); }

  /// The cells start without values.
  LabelArray(const Run& run, unsigned bits, std::size_t sets);

  unsigned bits() const { return bits_; }
  std::uint64_t size() const { return std::uint64_t{1} << bits_; }
  unsigned width() const { return width_; }
  const void* data() const { return cells_.as<void>(); }
  std::int32_t operator[](std::uint64_t index) const {
    return with_cells([index](const auto* cells) -> std::int32_t { return cells[index]; });
  }
  /// Calls `use` with a pointer to the cells, for inner loops.
  template <typename Use>
  std::invoke_result_t<Use, std::int8_t*> with_cells(Use use) const {
    if (width_ == 1) return use(cells_.as<std::int8_t>());
    if (width_ == 2) return use(cells_.as<std::int16_t>());
    return use(cells_.as<std::int32_t>());
  }

 private:
  unsigned bits_;
  unsigned width_;
  Reservation reservation_;
  MemoryBlock cells_;
};

/// The class of each state of `space`. The index is the values of the space's sorted variables read as a
/// binary number, the first highest, and so does not depend on the store's order of bits.
LabelArray array_of_classes(const StateSpace& space, const Partition& partition);

}  // namespace catchment
