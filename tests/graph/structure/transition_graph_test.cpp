#include "graph/structure/transition_graph.hpp"
#include <algorithm>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {

TEST_CASE("the transition graph and its basins are the reference solver's") {
  for (std::uint64_t seed = 0; seed < scaled_cases(150); ++seed) {
    CAPTURE(seed);
    const RandomCase test(seed, kUpdates[seed % 3], 7);
    const ReferenceSolver& reference = test.reference;
    const TransitionGraph graph(test.model, Run(), SIZE_MAX);
    REQUIRE(graph.states().size() == reference.size());
    for (std::uint32_t node = 0; node < reference.size(); ++node) {
      REQUIRE(graph.states()[node] == reference.state(node));
      IndexList expected = reference.successors(node);
      std::erase(expected, node);
      REQUIRE(std::ranges::is_permutation(graph.successors(node), expected));
    }
    for (const ReferenceSolver::Nodes& attractor : reference.attractors()) {
      const std::vector<bool> weak = reference.can_reach(attractor);
      const std::vector<bool> cycle_free = reference.must_reach(attractor);
      std::vector<BasinDepth> expected;
      for (std::uint32_t node = 0; node < reference.size(); ++node) {
        const bool strong = weak[node] && reference.label(node).size() == 1;
        expected.push_back(static_cast<BasinDepth>(int{weak[node]} + int{strong} + int{cycle_free[node]} +
                                                   std::ranges::count(attractor, node)));
      }
      REQUIRE(graph.basin_depths(reference.state(attractor[0])) == expected);
    }
  }
}

}  // namespace catchment::testing
