#pragma once

#include <memory>

#include "engine/spaces/state_space.hpp"

// Each update mode has its own kind of StateSpace, which holds the states of `network` in `store`.
namespace catchment {

/// Synchronous update works on state numbers, which must fit in 32 bits.
inline constexpr unsigned kMaxSynchronousVariables = 32;
/// Mixed update visits every transition, and each further variable triples their number.
inline constexpr unsigned kMaxMixedVariables = 24;

/// A transition flips one unstable variable.
std::unique_ptr<StateSpace> make_asynchronous_space(Subnetwork network, std::shared_ptr<Store> store);
/// A transition flips all unstable variables.
std::unique_ptr<StateSpace> make_synchronous_space(Subnetwork network, std::shared_ptr<Store> store);
/// A transition flips any non-empty set of unstable variables.
std::unique_ptr<StateSpace> make_mixed_space(Subnetwork network, std::shared_ptr<Store> store);

}  // namespace catchment
