#pragma once

#include "engine/explicit/unstable_bits.hpp"
#include "engine/search/state_labels.hpp"

namespace catchment {

/// The outline of a set of numbered states, gathered one state at a time by an Outliner.
struct NumberedOutline {
  StateNumber smallest = 0;
  StateNumber varying = 0;
  std::uint64_t size = 0;
};

class Outliner {
 public:
  /// `network` must outlive the outliner.
  explicit Outliner(const BitNetwork& network) : network_(&network) {
    for (const Variable bit : network.bit_of) {
      if (bit != kToFalse) by_variable_.push_back(StateNumber{1} << bit);
    }
  }

  void add(NumberedOutline& outline, StateNumber state) const {
    if (outline.size++ == 0) outline.smallest = state;
    const StateNumber different = outline.smallest ^ state;
    outline.varying |= different;
    for (const StateNumber bit : by_variable_) {
      if ((different & bit) == 0) continue;
      if ((state & bit) == 0) outline.smallest = state;
      return;
    }
  }

  ComponentSummary finish(const NumberedOutline& outline) const {
    return {network_->to_model(outline.smallest), network_->to_model(outline.varying), outline.size};
  }
  /// About what a finished outline takes, with the heap blocks of its two states.
  std::size_t finished_bytes() const {
    return sizeof(ComponentSummary) + 2 * (32 + network_->bit_of.size() / 8);
  }

 private:
  const BitNetwork* network_;
  std::vector<StateNumber> by_variable_;
};

}  // namespace catchment
