#pragma once

#include <cstdint>

#include "engine/explicit/unstable_bits.hpp"

namespace catchment {

/// The successors of a state under mixed update, its self-loop aside: the subcube that its unstable bits
/// span, less the state itself. They are taken as words of a Bitmap, up to 64 at a time.
class Subcube {
 public:
  Subcube(StateNumber state, StateNumber unstable)
      : state_(state), high_(unstable / 64), mask_(std::uint64_t{1} << ((state & ~unstable) % 64)) {
    for (unsigned bit = 0; bit < 6; ++bit) mask_ |= mask_ << (unstable & (1U << bit));
  }

  /// Whether `test(word, mask)` holds for one of the words, each with the mask of its successors.
  template <typename Test>
  bool any_word(Test test) const {
    const StateNumber home = state_ / 64;
    if (test(home, mask_ & ~(std::uint64_t{1} << (state_ % 64)))) return true;
    for (StateNumber flipped = high_; flipped != 0; flipped = (flipped - 1) & high_) {
      if (test(home ^ flipped, mask_)) return true;
    }
    return false;
  }

  template <typename Visit>
  void for_each_word(Visit visit) const {
    any_word([&](StateNumber word, std::uint64_t mask) {
      visit(word, mask);
      return false;
    });
  }

  bool meets(const Bitmap& set) const {
    const std::uint64_t* const words = set.words().data();
    return any_word([words](StateNumber word, std::uint64_t mask) { return (words[word] & mask) != 0; });
  }

  /// The unstable bits of a word's number.
  StateNumber high_bits() const { return high_; }
  /// The subcube's states within each of its words, the state itself included.
  std::uint64_t mask() const { return mask_; }

 private:
  StateNumber state_;
  StateNumber high_;
  std::uint64_t mask_;
};

}  // namespace catchment
