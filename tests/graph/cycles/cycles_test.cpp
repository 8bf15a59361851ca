#include "graph/cycles/cycles.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"
#include "tests/support/result_lines.hpp"

namespace catchment::testing {
namespace {

// Follows the definition: a search from each cycle that stops at every other node.
std::vector<CycleEdge> reference_cycle_edges(const ReferenceSolver& reference,
                                             const std::vector<Cycle>& cycles) {
  constexpr std::size_t kNoNode = SIZE_MAX;
  std::vector<std::size_t> owner(reference.size(), kNoNode);
  const auto search = [&](Node start, auto may_pass) {
    std::vector<bool> seen(reference.size());
    seen[start] = true;
    std::vector<Node> found{start};
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (!may_pass(found[i])) continue;
      for (const Node next : reference.successors(found[i])) {
        if (!seen[next]) found.push_back(next);
        seen[next] = true;
      }
    }
    return found;
  };
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const Node start = reference.node(cycles[i].state);
    const std::vector<bool> returns = reference.can_reach({start});
    for (const Node node : search(start, [](Node) { return true; })) {
      if (returns[node]) owner[node] = i;
    }
  }
  for (std::size_t i = 0; i < reference.attractors().size(); ++i) {
    for (const Node node : reference.attractors()[i]) owner[node] = cycles.size() + i;
  }
  std::set<CycleEdge> edges;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const auto is_no_third = [&](Node node) { return owner[node] == i || owner[node] == kNoNode; };
    for (const Node node : search(reference.node(cycles[i].state), is_no_third)) {
      if (!is_no_third(node)) edges.insert({i, owner[node]});
    }
  }
  return {edges.begin(), edges.end()};
}

}  // namespace

TEST_CASE("cycles agree with the reference solver") {
  for_random_models(100'000, 260, 13, [](RandomCase& test) {
    CycleAnalysis expected = test.reference.cycles();
    const std::size_t top = test.random.below(2) == 0 ? SIZE_MAX : test.random.below(6);
    expected.cycles.resize(std::min(top, expected.cycles.size()));
    for (const StoreKind store : kStores) {
      CAPTURE(store, top);
      const Run run(random_settings(test.random, store));
      const bool with_graph = expected.cycles.size() <= 40;
      const CycleAnalysis found = find_cycles(test.model, run, top, with_graph);
      require_same_lines(result_lines(found), result_lines(expected));
      if (with_graph) REQUIRE((found.edges == reference_cycle_edges(test.reference, expected.cycles)));
    }
  });
}

}  // namespace catchment::testing
