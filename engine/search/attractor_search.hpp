#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/search/component_summary.hpp"
#include "engine/spaces/state_space.hpp"

namespace catchment {

struct FoundAttractors {
  std::vector<StateSet> attractors;
  std::vector<StateSet> weak_basins;
};

/// All attractors of the space, or nothing if `go_on` refuses. That is asked now and then, with the number
/// of attractors that there are at least.
std::optional<FoundAttractors> search_attractors(
    const StateSpace& space,
    const std::function<bool(std::size_t)>& go_on = [](std::size_t) { return true; });

ComponentSummary summary_of(const StateSet& attractor);

}  // namespace catchment
