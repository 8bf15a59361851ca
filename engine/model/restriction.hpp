#pragma once

#include "engine/model/subnetwork.hpp"

namespace catchment {

/// The states of a subnetwork that differ from one state only in some variables.
struct Restriction {
  /// The rules of those variables. Transitions that leave the subspace are dropped.
  Subnetwork network;
  /// The values of the fixed variables; the others are 0.
  State values;
  /// Replaces the fixed variables by their values.
  Substitution fixing;

  Restriction(const Subnetwork& whole, const State& member, const State& varying);
};

}  // namespace catchment
