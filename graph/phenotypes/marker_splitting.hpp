#pragma once

#include <map>
#include <string>

#include "engine/spaces/state_space.hpp"
#include "graph/phenotypes/steps.hpp"

namespace catchment {

/// For each phenotype of the space, by pattern, a trap set that holds all its attractors and no other. `late`
/// must be a trap set that holds every attractor.
std::map<std::string, StateSet> split_by_markers(const StateSpace& space, const StateSet& late,
                                                 std::span<const Expression> markers, PhenotypeSteps& steps);

}  // namespace catchment
