#include "graph/counting/steady_states.hpp"
#include "graph/slices/slice_driver.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {

TEST_CASE("steady states are counted as the reference solver finds them") {
  for (std::uint64_t seed = 0; seed < scaled_cases(600); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 5 % 3), 11, seed % 4);
    const auto steady = std::ranges::count(test.reference.attractors(), 1, &ReferenceSolver::Nodes::size);
    REQUIRE(count_steady_states(test.model, test.random_run()) == steady);
  }
}

TEST_CASE("steady states of larger networks are counted as a state space holds them, even in little memory") {
  for (std::uint64_t seed = 0; seed < scaled_cases(40); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Model model(random_network(random, 20 + seed % 10, 10));
    const SliceSpace opened =
        open_slice(whole_model(model), Run({.store = StoreKind::Paged, .threads = 1}), Outputs::Keep);
    REQUIRE(count_steady_states(model, Run({.memory = 1U << 20U})) == opened.space->steady_states().count());
  }
}

TEST_CASE("a thousand variables with 2^500 input combinations are counted without a list") {
  // Each odd variable holds its value unless its input is on, which switches it off.
  std::vector<std::string> names;
  std::vector<Expression> rules;
  for (Variable v = 0; v < 1000; ++v) {
    names.push_back("x" + std::to_string(v));
    rules.push_back(Expression::variable(v));
    if (v % 2 == 1) rules.back() = rules.back() & Expression::literal(v - 1, false);
  }
  Count expected = 1;
  for (int pair = 0; pair < 500; ++pair) expected *= 3;
  CHECK(count_steady_states(Model(std::make_shared<const Network>(names, rules)), Run()) == expected);
}

}  // namespace catchment::testing
