#pragma once

#include <array>
#include <mutex>
#include <vector>

#include "engine/explicit/unstable_bits.hpp"
#include "engine/spaces/state_space.hpp"

namespace catchment {

/// Counts transitions between states, given by their numbers, for each bit that they switch and the value
/// that it takes.
class FlipCounts {
 public:
  void add_transition(StateNumber from, StateNumber to) { add(from, from ^ to, 1); }
  /// Adds the transitions from `from` to the states `mask` of Bitmap word `word`.
  void add_transitions(StateNumber from, StateNumber word, std::uint64_t mask);
  FlipCounts& operator+=(const FlipCounts& other);
  /// In the form of StateSpace::flips.
  std::vector<Flip> flips(const BitNetwork& network) const;

 private:
  void add(StateNumber from, StateNumber switched, std::uint64_t transitions) {
    for_each_bit(switched, [&](unsigned bit) { counts_[bit][(~from >> bit) & 1U] += transitions; });
  }

  std::array<std::array<std::uint64_t, 2>, 32> counts_{};
};

/// Adds up, in parallel, what `add(counts, state, unstable)` adds to a FlipCounts for each of `states`.
template <typename Add>
FlipCounts count_flips(const UnstableBits& rules, const Bitmap& states, Add add) {
  FlipCounts total;
  std::mutex mutex;
  rules.scan(states, [&](StateBatch& batch) {
    FlipCounts counts;
    batch.for_each([&](StateNumber state, StateNumber unstable) { add(counts, state, unstable); });
    const std::lock_guard lock(mutex);
    total += counts;
  });
  return total;
}

}  // namespace catchment
