#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/run/run.hpp"

namespace catchment {

/// A flat set of state numbers, for the algorithms that go state by state. Bit s of word s / 64 is state s,
/// and the bits past the last state stay 0.
class Bitmap {
 public:
  /// An empty set of 2^bits states, charged to the run's memory budget.
  Bitmap(const Run& run, unsigned bits)
      : reservation_(run, "a table of one bit for each state",
                     bits < 64 ? (std::uint64_t{1} << bits) / 8 : UINT64_MAX),
        words_(((std::uint64_t{1} << bits) + 63) / 64) {}

  bool test(std::uint64_t state) const { return ((words_[state / 64] >> (state % 64)) & 1U) != 0; }
  void set(std::uint64_t state) { words_[state / 64] |= std::uint64_t{1} << (state % 64); }
  void reset(std::uint64_t state) { words_[state / 64] &= ~(std::uint64_t{1} << (state % 64)); }
  std::span<std::uint64_t> words() { return words_; }
  std::span<const std::uint64_t> words() const { return words_; }

  /// Calls `visit(state)` for each member, in increasing order.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t rest = words_[word]; rest != 0; rest &= rest - 1)
        visit(word * 64 + std::countr_zero(rest));
    }
  }

 private:
  Reservation reservation_;
  std::vector<std::uint64_t> words_;
};

}  // namespace catchment
