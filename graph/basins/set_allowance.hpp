#pragma once

#include <chrono>
#include <cmath>
#include <optional>

#include "engine/search/attractor_search.hpp"

namespace catchment {

/// How many set operations cost as much as labelling each state, by measurement.
double operations_worth_labels(const StateSpace& space);

/// Tells whether work with sets should go on, or give way to labels. The estimate above is for tangled sets.
/// Where many pages are equal an operation is far quicker, so a large paged space may go on for a while,
/// which is at most a small part of the time that labels would take.
class SetAllowance {
 public:
  explicit SetAllowance(const StateSpace& space) : sure_(operations_worth_labels(space)), most_(sure_) {
    constexpr unsigned kLargeBits = 20;
    constexpr double kQuickerOperations = 40;
    constexpr double kSecondsPerState = 20e-9;
    if (space.store()->kind() != StoreKind::Paged || space.bit_network().bits() < kLargeBits) return;
    most_ *= kQuickerOperations;
    seconds_ = kSecondsPerState * std::exp2(space.bit_network().bits());
  }

  bool is_none() const { return sure_ == 0; }
  bool allows(double operations) const {
    return operations <= sure_ ||
           (operations <= most_ && std::chrono::duration<double>(Clock::now() - start_).count() < seconds_);
  }
  // The set operations grow with the square of the attractors: there are a few commitment sets for each, and
  // each set is split by every basin.
  bool allows_attractors(std::size_t count) const {
    return allows(5 * std::pow(static_cast<double>(count), 2));
  }

 private:
  using Clock = std::chrono::steady_clock;
  double sure_;
  double most_;
  double seconds_ = 0;
  Clock::time_point start_ = Clock::now();
};

/// The attractors, unless labels would be quicker.
std::optional<FoundAttractors> search_by_sets(const StateSpace& space);

}  // namespace catchment
