#pragma once

#include <memory>

#include "engine/spaces/state_space.hpp"

namespace catchment {

/// Each further variable triples the transitions.
inline constexpr unsigned kMaxMixedVariables = 24;

/// The states of `network`, held in `store`, with the transitions of mixed update.
std::unique_ptr<StateSpace> make_mixed_space(Subnetwork network, std::shared_ptr<Store> store);

}  // namespace catchment
