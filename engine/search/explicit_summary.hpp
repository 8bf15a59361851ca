#pragma once

#include "engine/explicit/unstable_bits.hpp"
#include "engine/search/component_summary.hpp"

namespace catchment {

/// A ComponentSummary in state numbers, which a Summariser gathers one state at a time.
struct ExplicitSummary {
  StateNumber smallest = 0;
  StateNumber varying = 0;
  std::uint64_t size = 0;
};

class Summariser {
 public:
  /// `network` must outlive the summariser.
  explicit Summariser(const BitNetwork& network) : network_(&network) {
    for (const Variable bit : network.bit_of) {
      if (bit != kToFalse) by_variable_.push_back(StateNumber{1} << bit);
    }
  }

  void add(ExplicitSummary& summary, StateNumber state) const {
    if (summary.size++ == 0) summary.smallest = state;
    const StateNumber different = summary.smallest ^ state;
    summary.varying |= different;
    for (const StateNumber bit : by_variable_) {
      if ((different & bit) == 0) continue;
      if ((state & bit) == 0) summary.smallest = state;
      return;
    }
  }

  ComponentSummary finish(const ExplicitSummary& summary) const {
    return {network_->to_model(summary.smallest), network_->to_model(summary.varying), summary.size};
  }
  /// Roughly the memory that a finished summary takes, including the heap blocks of its two states.
  std::size_t finished_bytes() const {
    return sizeof(ComponentSummary) + 2 * (32 + network_->bit_of.size() / 8);
  }

 private:
  const BitNetwork* network_;
  std::vector<StateNumber> by_variable_;
};

}  // namespace catchment
