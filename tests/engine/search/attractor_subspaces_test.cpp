#include "engine/search/attractor_subspaces.hpp"

#include "engine/model/feedback_set.hpp"
#include "engine/model/satisfiability.hpp"
#include "engine/search/attractor_candidates.hpp"
#include "engine/slices/slices.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

// A random asynchronous model without `from`, as one network. Its states lack the fixed variables.
struct WholeCase {
  explicit WholeCase(std::uint64_t seed) {
    Random random(seed);
    const auto rules = random_network(random, 1 + seed % 12, seed % 3);
    Conditions conditions = random_conditions(random, rules, Update::Asynchronous);
    conditions.from.reset();
    const Model model(rules, conditions);
    network = whole_model(model).network;
    const ReferenceSolver reference(*rules, model.conditions());
    for (const auto& nodes : reference.attractors()) {
      std::set<State>& states = attractors.emplace_back();
      for (const Node node : nodes) states.insert(reference.state(node) - model.fixed_on());
    }
  }

  Subnetwork network;
  std::vector<std::set<State>> attractors;
};

// Each variable copies the one before it, and the first copies or negates the last.
Subnetwork ring(Variable size, bool negative) {
  Subnetwork network{.model_size = size, .variables = identity_substitution(size)};
  for (Variable v = 0; v < size; ++v)
    network.rules.push_back(Expression::literal((v + size - 1) % size, v > 0 || !negative));
  return network;
}

}  // namespace

TEST_CASE("the solver lists exactly the states in which an expression holds") {
  constexpr Variable kSize = 7;
  for (std::uint64_t seed = 0; seed < scaled_cases(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Expression expression = random_expression(random, kSize, 1 + seed % kSize);
    std::multiset<State> expected;
    for (std::uint32_t state = 0; state < 1U << kSize; ++state) {
      if (reference_value(expression, state)) expected.emplace(kSize, state);
    }
    std::multiset<State> found;
    REQUIRE(for_each_solution(expression, identity_substitution(kSize), kSize, [&](const State& state) {
      found.insert(state);
      return true;
    }));
    REQUIRE(found == expected);
  }
}

TEST_CASE("a feedback set meets the loops that it is asked to") {
  CHECK(feedback_set(ring(5, false), Loops::Negative).none());
  CHECK(feedback_set(ring(5, false), Loops::All).count() == 1);
  CHECK(feedback_set(ring(5, true), Loops::Negative).count() == 1);
  CHECK(feedback_set(ring(1, true), Loops::Negative).count() == 1);
  for (std::uint64_t seed = 0; seed < scaled_cases(300); ++seed) {
    CAPTURE(seed);
    const WholeCase test(seed);
    const State feedback = feedback_set(test.network, Loops::All);
    std::set<State> seen;
    for (const std::set<State>& attractor : test.attractors) {
      if (attractor.size() == 1) REQUIRE(seen.insert(*attractor.begin() & feedback).second);
    }
    CHECK(few_steady_states(test.network, seen.size(), Run()).has_value());
    if (!seen.empty()) CHECK_FALSE(few_steady_states(test.network, seen.size() - 1, Run()).has_value());
  }
}

TEST_CASE("every attractor holds a candidate") {
  const Run run;
  for (std::uint64_t seed = 0; seed < scaled_cases(1000); ++seed) {
    const WholeCase test(seed);
    for (const std::size_t few : {0, 256}) {
      CAPTURE(seed, few);
      const std::vector<State> candidates =
          attractor_candidates(test.network, run, few).value_or(std::vector<State>());
      for (const State& candidate : candidates) REQUIRE(test.network.admissible.evaluate(candidate));
      for (const std::set<State>& attractor : test.attractors)
        REQUIRE(
            std::ranges::any_of(candidates, [&](const State& state) { return attractor.contains(state); }));
    }
  }
}

TEST_CASE("every attractor lies in one of the trap spaces") {
  const Run run;
  std::size_t proved = 0;
  const std::uint64_t cases = scaled_cases(1000);
  for (std::uint64_t seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    const WholeCase test(seed);
    const auto spaces = trap_spaces_with_all_attractors(test.network, run);
    if (!spaces) continue;
    ++proved;
    for (const Subspace& space : *spaces) {
      REQUIRE(space.varying.count() < test.network.variables.size());
      const Expression inside = space.condition();
      for (std::size_t i = 0; i < test.network.variables.size(); ++i) {
        const Variable v = test.network.variables[i];
        if (!space.varying[v])
          REQUIRE_FALSE(is_satisfiable(inside & (test.network.rules[i] ^ Expression::variable(v))));
      }
    }
    for (const std::set<State>& attractor : test.attractors) {
      const Subspace point{*attractor.begin(), State(test.network.model_size)};
      REQUIRE(std::ranges::any_of(*spaces, [&](const Subspace& space) { return space.contains(point); }));
    }
  }
  CHECK(2 * proved > cases);
}

TEST_CASE("trap spaces are found without a state space") {
  const auto spaces =
      trap_spaces_with_all_attractors(ring(60, false), Run()).value_or(std::vector<Subspace>());
  REQUIRE(spaces.size() == 2);
  CHECK(spaces[0].pattern() == std::string(60, '0'));
  CHECK(spaces[1].pattern() == std::string(60, '1'));
  CHECK_FALSE(trap_spaces_with_all_attractors(ring(60, true), Run()).has_value());
}

}  // namespace catchment::testing
