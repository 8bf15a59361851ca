#pragma once

#include "graph/basins/analysis.hpp"

namespace catchment {

/// The index in `analysis` of the attractor whose smallest state this is.
std::uint32_t attractor_index(const Analysis& analysis, const State& smallest);

/// The sorted indices in `analysis` of attractors of one input combination. `inputs` has that combination's
/// values, and `smallest` each attractor's smallest state in the slice's own variables.
IndexList attractor_indices(const Analysis& analysis, const State& inputs, std::span<const State> smallest);

/// The smallest state of each attractor that a state of the slice can reach.
std::vector<State> attractors_reached(SliceSolution& solution, const State& state);

}  // namespace catchment
