#include "graph/trap_spaces/trap_spaces.hpp"
#include <set>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

using NodeSet = State;

// The states of each trap space other than the whole space, from trying every subspace.
std::set<NodeSet> proper_trap_spaces(const ReferenceSolver& reference, std::size_t variables) {
  const NodeSet all = ~NodeSet(reference.size());
  std::set<NodeSet> spaces{all};
  for (Variable v = 0; v < variables; ++v) {
    NodeSet on(reference.size());
    for (Node node = 0; node < reference.size(); ++node) on[node] = reference.state(node)[v];
    for (const NodeSet& space : std::set(spaces)) spaces.insert({space & on, space - on});
  }
  std::erase_if(spaces, [&](const NodeSet& space) {
    bool left = false;
    for_each_on(space, [&](Node node) {
      for (const Node next : reference.successors(node)) left = left || !space[next];
    });
    return left || space.none() || space == all;
  });
  return spaces;
}

}  // namespace

TEST_CASE("maximal trap spaces are those that trying every subspace finds") {
  for (std::uint64_t seed = 0; seed < scaled_cases(600); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 5 % 3), 6, seed % 4);
    Conditions everywhere = test.model.conditions();
    everywhere.from.reset();
    const ReferenceSolver whole(*test.network, everywhere);
    const std::set<NodeSet> spaces = proper_trap_spaces(whole, test.model.size());
    std::vector<std::string> expected;
    for (const NodeSet& space : spaces) {
      if (std::ranges::any_of(spaces, [&](const NodeSet& other) { return space.is_proper_subset_of(other); }))
        continue;
      const State first = whole.state(space.find_first());
      State varying(first.size());
      bool reached = false;
      for_each_on(space, [&](Node node) {
        varying |= first ^ whole.state(node);
        reached = reached || test.reference.exists(whole.state(node));
      });
      if (reached) expected.push_back(pattern_text(first, varying));
    }
    std::ranges::sort(expected);
    std::vector<std::string> found;
    for (const Subspace& space : maximal_trap_spaces(test.model, test.random_run()))
      found.push_back(space.pattern());
    REQUIRE(found == expected);
  }
}

}  // namespace catchment::testing
