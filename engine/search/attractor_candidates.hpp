#pragma once

#include <optional>
#include <vector>

#include "engine/model/subnetwork.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// The admissible steady states, or nothing if there are more than `most`. It takes no state space.
std::optional<std::vector<State>> few_steady_states(const Subnetwork& network, std::size_t most,
                                                    const Run& run);

/// Admissible states of an asynchronous network, among them one of each attractor, or nothing if they are too
/// many. It takes no state space. More work goes into making them fewer if the first try gives over `few`.
std::optional<std::vector<State>> attractor_candidates(const Subnetwork& network, const Run& run,
                                                       std::size_t few = 256);

}  // namespace catchment
