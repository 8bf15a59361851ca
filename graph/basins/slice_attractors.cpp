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

// The copies of one attractor differ only in their inputs. So they stand in the same order for each position.
std::vector<CombinationAttractors> attractors_by_combination(const Analysis& analysis) {
  std::map<std::size_t, std::vector<IndexList>> by_position;
  for (std::uint32_t i = 0; i < analysis.attractors.size(); ++i) {
    const Attractor& attractor = analysis.attractors[i];
    std::vector<IndexList>& positions = by_position[attractor.slice];
    if (positions.size() <= attractor.position) positions.resize(attractor.position + 1);
    positions[attractor.position].push_back(i);
  }
  std::vector<CombinationAttractors> copies;
  for (const auto& [slice, positions] : by_position) {
    for (std::size_t copy = 0; copy < positions.front().size(); ++copy) {
      copies.push_back({slice, {}});
      for (const IndexList& indices : positions) copies.back().attractors.push_back(indices[copy]);
    }
  }
  return copies;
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

}  // namespace catchment
