#include "graph/basins/slice_attractors.hpp"

#include <algorithm>
#include <map>

namespace catchment {

IndexList CombinationAttractors::by_rank() const {
  IndexList sorted = attractors;
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

IndexList attractor_ranks(const std::vector<ComponentSummary>& attractors) {
  return inverse_order(order_by(attractors.size(), [&](std::uint32_t a, std::uint32_t b) {
    return state_less(attractors[a].smallest, attractors[b].smallest);
  }));
}

// An attractor of a slice recurs in each of its input combinations, and the recurrences differ only in their
// inputs. So the combinations stand in the same order for each position.
std::vector<CombinationAttractors> attractors_by_combination(const Analysis& analysis) {
  std::map<std::size_t, std::vector<IndexList>> by_position;
  for (std::uint32_t i = 0; i < analysis.attractors.size(); ++i) {
    const Attractor& attractor = analysis.attractors[i];
    std::vector<IndexList>& positions = by_position[attractor.slice];
    if (positions.size() <= attractor.position) positions.resize(attractor.position + 1);
    positions[attractor.position].push_back(i);
  }
  std::vector<CombinationAttractors> combinations;
  for (const auto& [slice, positions] : by_position) {
    for (std::size_t which = 0; which < positions.front().size(); ++which) {
      combinations.push_back({slice, {}});
      for (const IndexList& indices : positions) combinations.back().attractors.push_back(indices[which]);
    }
  }
  return combinations;
}

IndexList slice_phenotypes(const std::vector<ComponentSummary>& attractors,
                           const std::vector<Variable>& markers) {
  std::map<std::string, std::uint32_t> numbers;
  IndexList phenotypes;
  for (const ComponentSummary& attractor : attractors) {
    const std::string whole = pattern_text(attractor.smallest, attractor.varying);
    std::string pattern;
    for (const Variable marker : markers) pattern += whole[marker];
    phenotypes.push_back(numbers.try_emplace(pattern, numbers.size()).first->second);
  }
  return phenotypes;
}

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
