#include <algorithm>
#include <set>

#include "graph/basins/diagram_parts.hpp"
#include "graph/structure/regulations.hpp"
#include "graph/structure/transition_graph.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

using namespace catchment;
using namespace catchment::testing;

namespace {

// Each set, and each edge, of a part, with its attractors numbered by their position in `order`.
std::set<std::vector<IndexList>> part_shape(const DiagramPart& part, const IndexList& order,
                                            const Analysis& analysis) {
  IndexList place(analysis.attractors.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) place[order[i]] = i;
  const Diagram& diagram = analysis.commitment;
  const auto members = [&](std::uint32_t set) { return renamed_list(diagram.sets[set].members, place); };
  std::set<std::vector<IndexList>> shape;
  for (const std::uint32_t set : part.sets) shape.insert({members(set)});
  for (const std::uint32_t edge : part.edges)
    shape.insert({members(diagram.edges[edge].from), members(diagram.edges[edge].to)});
  return shape;
}

bool some_numbering_matches(const DiagramPart& a, const DiagramPart& b, const Analysis& analysis) {
  const auto wanted = part_shape(a, a.attractors, analysis);
  IndexList order = b.attractors;
  std::sort(order.begin(), order.end());
  do {
    if (part_shape(b, order, analysis) == wanted) return true;
  } while (std::next_permutation(order.begin(), order.end()));
  return false;
}

}  // namespace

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

TEST_CASE("parts are grouped exactly when some numbering of their attractors makes them equal") {
  std::size_t folded = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const RandomCase test(seed, Update::Asynchronous, 8);
    const Analysis analysis = test.reference.analysis();
    const auto groups = group_by_shape(diagram_parts(test.model, analysis), analysis, Run());
    std::size_t sets = 0;
    for (const std::vector<DiagramPart>& group : groups) {
      const DiagramPart& first = group[0];
      for (const DiagramPart& part : group) {
        sets += part.sets.size();
        REQUIRE(part_shape(part, part.attractors, analysis) == part_shape(first, first.attractors, analysis));
      }
      if (group.size() > 1 && !first.edges.empty()) ++folded;
      for (const auto* other = groups.data(); other != &group && first.attractors.size() <= 5; ++other) {
        REQUIRE(!some_numbering_matches(other->front(), first, analysis));
      }
    }
    REQUIRE(sets == analysis.commitment.sets.size());
  }
  CHECK(folded > 3);
}

TEST_CASE("regulations are what raising a variable does in some state") {
  for (std::uint64_t seed = 0; seed < scaled_cases(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Model model(random_network(random, 1 + seed % 7));
    const std::vector<LevelGroup> variables = whole_variables(model);
    IndexList owner(model.size());
    for (std::uint32_t i = 0; i < variables.size(); ++i) {
      for (const Variable bit : variables[i].bits) owner[bit] = i;
    }
    std::set<IndexList> expected;
    for (std::uint32_t low = 0; low < 1U << model.size(); ++low) {
      for (Variable source = 0; source < model.size(); ++source) {
        const std::uint32_t high = low | 1U << source;
        if (!reference_value(model.admissible(), low) || !reference_value(model.admissible(), high)) continue;
        for (Variable target = 0; target < model.size(); ++target) {
          if (std::ranges::count(model.inputs(), target) > 0 ||
              (owner[source] == owner[target] && source != target))
            continue;
          const bool after = reference_value(model.network().rule(target), high);
          if (after != reference_value(model.network().rule(target), low))
            expected.insert({owner[source], owner[target], after ? 1U : 0U});
        }
      }
    }
    std::set<IndexList> found;
    for (const auto& [source, target, activates, inhibits] : find_regulations(model, Run())) {
      if (activates) found.insert({source, target, 1});
      if (inhibits) found.insert({source, target, 0});
    }
    REQUIRE(found == expected);
  }
}
