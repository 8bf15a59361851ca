#pragma once

#include <optional>
#include <vector>

#include "engine/search/component_summary.hpp"
#include "engine/spaces/state_space.hpp"

namespace catchment {

struct FoundAttractors {
  std::vector<StateSet> attractors;
  std::vector<StateSet> weak_basins;
};

/// All attractors of the space, or nothing if there are more than `most`.
std::optional<FoundAttractors> search_attractors(const StateSpace& space, std::size_t most = SIZE_MAX);

ComponentSummary summary_of(const StateSet& attractor);

}  // namespace catchment
