#pragma once

#include "engine/spaces/state_space.hpp"

namespace catchment {

/// The space in which a transition flips one unstable variable. The store does the moving.
std::unique_ptr<StateSpace> make_asynchronous_space(Subnetwork network, std::shared_ptr<Store> store);

}  // namespace catchment
