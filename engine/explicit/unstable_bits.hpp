#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "engine/explicit/row_program.hpp"
#include "engine/explicit/word_bits.hpp"
#include "engine/model/subnetwork.hpp"
#include "engine/run/reserved_vector.hpp"
#include "engine/sets/bitmap.hpp"

namespace catchment {

/// One thread's share of a scan, a batch at a time. States of one Bitmap word come in the same batch.
class StateBatch {
 public:
  virtual ~StateBatch() = default;

  /// Calls `visit(state, unstable)` for all that is left of this share.
  template <typename Visit>
  void for_each(Visit visit) {
    while (next()) {
      const std::span<const StateNumber> numbers = states_;
      const std::span<const StateNumber> bits = unstable_;
      for (std::size_t i = 0; i < numbers.size(); ++i) visit(numbers[i], bits[i]);
    }
  }

  /// Calls `visit(state, successor)` under synchronous update, and some states earlier fetches
  /// `address(successor)`, since successors are scattered over tables far larger than the caches.
  template <typename Address, typename Visit>
  void for_each_step(Address address, Visit visit) {
    constexpr std::size_t kAhead = 32;
    while (next()) {
      const std::span<const StateNumber> numbers = states_;
      const std::span<const StateNumber> bits = unstable_;
      for (std::size_t i = 0; i < numbers.size() + kAhead; ++i) {
        if (i < numbers.size()) __builtin_prefetch(address(numbers[i] ^ bits[i]));
        if (i >= kAhead) visit(numbers[i - kAhead], numbers[i - kAhead] ^ bits[i - kAhead]);
      }
    }
  }

 protected:
  /// Moves to the next batch, and polls the run. Returns false at the end.
  virtual bool next() = 0;
  /// Sets the batch to these states, each with the bits that are unstable in it.
  void show(std::span<const StateNumber> states, std::span<const StateNumber> unstable) {
    states_ = states;
    unstable_ = unstable;
  }

 private:
  std::span<const StateNumber> states_;
  std::span<const StateNumber> unstable_;
};

/// Finds which bits are unstable in each of many states, for a network of at most 32 bits.
class UnstableBits {
 public:
  UnstableBits(const BitNetwork& network, Run run);
  unsigned bits() const { return program_.results(); }
  const Run& run() const { return run_; }

  /// Shares the members of `states` among the run's threads, and calls `work` once for each share.
  void scan(const Bitmap& states, const std::function<void(StateBatch&)>& work) const;
  /// The unstable bits by state number, and 0 outside `states`.
  ReservedVector<StateNumber> table(const Bitmap& states) const;

 private:
  class Batch;

  Run run_;
  RowProgram program_;
};

}  // namespace catchment
