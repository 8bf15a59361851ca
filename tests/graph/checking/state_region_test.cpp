#include "graph/checking/state_region.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {

TEST_CASE("regions hold the reference solver's states, and combine as sets do") {
  for (std::uint64_t seed = 0; seed < scaled_cases(120); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 3), 8, seed % 4);
    if (test.reference.size() == 0) continue;
    const Run run = test.random_run();
    const ReferenceSolver::Nodes& attractor = test.reference.attractors().back();
    const StateRegion target =
        region_without_outputs(test.model, run, std::array{test.reference.state(attractor[0])});
    const StateRegion basin =
        region_satisfying(test.model, run, {{{Formula::Op::Atom}, {Formula::Op::EF}}, {target.condition}});
    const Expression condition = random_expression(test.random, test.model.size(), 3);
    const std::size_t operation = seed % 4;
    const StateRegion both = combine_regions(test.model, run, static_cast<SetOperation>(operation), basin,
                                             region_satisfying(test.model, run, Formula::of(condition)));

    const std::vector<bool> reaches = test.reference.can_reach(attractor);
    std::vector<State> expected;
    for (Node node = 0; node < test.reference.size(); ++node) {
      const bool a = reaches[node];
      const bool b = test.reference.holds(condition, node);
      if (std::array{a && b, a || b, a && !b, a != b}.at(operation))
        expected.push_back(test.reference.state(node));
    }
    REQUIRE(both.size == expected.size());
    REQUIRE(region_members(test.model, run, both, std::nullopt, SIZE_MAX) == expected);
    if (expected.size() > 1)
      REQUIRE(region_members(test.model, run, both, expected[0], 1) == std::vector{expected[1]});
    REQUIRE(region_cover(test.model, run, both, 1000).value_or(Cover()).empty() == expected.empty());
  }
}

}  // namespace catchment::testing
