#include "graph/basins/attractor_index.hpp"

#include <algorithm>

#include "graph/basins/slice_solution.hpp"

namespace catchment {

std::uint32_t attractor_index(const Analysis& analysis, const State& smallest) {
  const std::vector<Attractor>& all = analysis.attractors;
  return std::ranges::lower_bound(all, smallest, state_less, &Attractor::state) - all.begin();
}

IndexList attractor_indices(const Analysis& analysis, const State& inputs, std::span<const State> smallest) {
  IndexList indices;
  for (const State& state : smallest) indices.push_back(attractor_index(analysis, state | inputs));
  std::sort(indices.begin(), indices.end());
  return indices;
}

std::vector<State> attractors_reached(SliceSolution& solution, const State& state) {
  const Partition& commitment = solution.commitment();
  std::vector<State> smallest;
  for (const std::uint32_t position : commitment.classes()[commitment.class_of(state)].members) {
    smallest.push_back(solution.attractors()[position].smallest);
  }
  return smallest;
}

}  // namespace catchment
