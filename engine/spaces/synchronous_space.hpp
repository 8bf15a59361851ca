#pragma once

#include <memory>

#include "engine/spaces/state_space.hpp"

namespace catchment {

/// A state's number must fit in 32 bits.
inline constexpr unsigned kMaxSynchronousVariables = 32;

/// The states of `network`, held in `store`, with the transitions of synchronous update.
std::unique_ptr<StateSpace> make_synchronous_space(Subnetwork network, std::shared_ptr<Store> store);

}  // namespace catchment
