#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "engine/run/memory_block.hpp"

namespace catchment {

/// The purpose of the labels' memory, for Reservation.
inline constexpr const char* kLabellingStates = "labelling each state";

/// A label for each state number, in as few bytes as the number of labels allows. Different threads may set
/// different states.
class LabelTable {
 public:
  static constexpr std::uint32_t kNoState = UINT32_MAX;

  /// Every state starts as kNoState.
  LabelTable(const Run& run, std::uint64_t states, std::uint64_t labels)
      : size_(states),
        width_(labels <= UINT8_MAX ? 1 : (labels <= UINT16_MAX ? 2 : 4)),
        reservation_(run, kLabellingStates, states * width_),
        cells_(states * width_) {
    constexpr std::size_t kChunk = MemoryBlock::kHugePage;
    run.parallel_for((cells_.bytes() + kChunk - 1) / kChunk, [&](std::size_t chunk) {
      std::memset(cells_.as<char>() + chunk * kChunk, 0, std::min(kChunk, cells_.bytes() - chunk * kChunk));
    });
  }

  std::uint64_t size() const { return size_; }
  std::uint32_t operator[](std::uint64_t state) const {
    return with_cells([state](const auto* cells) { return std::uint32_t{cells[state]} - 1; });
  }
  void set(std::uint64_t state, std::uint32_t label) {
    with_cells([=](auto* cells) { cells[state] = label + 1; });
  }
  /// Calls `use` with a pointer to the cells, for inner loops. A cell holds its label plus one.
  template <typename Use>
  std::invoke_result_t<Use, std::uint8_t*> with_cells(Use use) const {
    if (width_ == 1) return use(cells_.as<std::uint8_t>());
    if (width_ == 2) return use(cells_.as<std::uint16_t>());
    return use(cells_.as<std::uint32_t>());
  }

 private:
  std::uint64_t size_;
  unsigned width_;
  Reservation reservation_;
  MemoryBlock cells_;
};

}  // namespace catchment
