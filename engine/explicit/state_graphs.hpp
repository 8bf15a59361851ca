#pragma once

#include "engine/explicit/component_search.hpp"
#include "engine/explicit/subcube.hpp"

namespace catchment {

/// The mixed transitions, as a graph for ComponentSearch. The table of unstable bits must outlive it.
/// It takes the successors a word at a time, and looks at single states only where one could lower `low`.
class MixedGraph {
 public:
  MixedGraph(const Run& run, std::span<const StateNumber> unstable, const Bitmap& within)
      : unstable_(unstable),
        words_(run, kSearchingStates, within.words().size()),
        place_(run, kSearchingStates, unstable.size()) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word].unvisited = within.words()[word];
  }

  bool unvisited(StateNumber state) const { return (words_[state / 64].unvisited & bit_of(state)) != 0; }
  void enter(StateNumber state, std::uint32_t place) {
    Word& word = words_[state / 64];
    word.unvisited &= ~bit_of(state);
    word.waiting |= bit_of(state);
    word.lowest_place = std::min(word.lowest_place, place);
    place_[state] = place;
  }
  void leave(StateNumber state) {
    Word& word = words_[state / 64];
    word.waiting &= ~bit_of(state);
    if (word.waiting == 0) word.lowest_place = UINT32_MAX;
  }

  /// The cursor is the set of bits that are flipped in the word's number.
  static StateNumber start(StateNumber /*state*/) { return 0; }
  bool descend(StateNumber state, StateNumber& cursor, std::uint32_t& low, StateNumber& next) const {
    const Subcube cube(state, unstable_[state]);
    do {
      const StateNumber index = state / 64 ^ cursor;
      const Word& word = words_[index];
      if (const std::uint64_t fresh = word.unvisited & cube.mask(); fresh != 0) {
        next = index * 64 + std::countr_zero(fresh);
        return true;
      }
      if (word.lowest_place < low) {
        for_each_bit(word.waiting & cube.mask(),
                     [&](unsigned bit) { low = std::min(low, place_[index * 64 + bit]); });
      }
      cursor = (cursor - cube.high_bits()) & cube.high_bits();
    } while (cursor != 0);
    return false;
  }

 private:
  struct Word {
    std::uint64_t unvisited = 0;
    std::uint64_t waiting = 0;
    std::uint32_t lowest_place = UINT32_MAX;
  };
  static std::uint64_t bit_of(StateNumber state) { return std::uint64_t{1} << (state % 64); }

  std::span<const StateNumber> unstable_;
  ReservedVector<Word> words_;
  ReservedVector<std::uint32_t> place_;
};

}  // namespace catchment
