#include "graph/slices/slice_driver.hpp"
#include <mutex>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {

TEST_CASE("input combinations with equal rules are one slice") {
  constexpr Variable kInputs = 12;
  std::vector<std::string> names;
  std::vector<Expression> rules;
  Expression any_input;
  for (Variable v = 0; v < kInputs; ++v) {
    names.push_back("in" + std::to_string(v));
    rules.push_back(Expression::variable(v));
    any_input = any_input | rules.back();
  }
  names.emplace_back("x");
  rules.push_back(any_input ^ Expression::variable(kInputs));
  const Model model(std::make_shared<const Network>(names, rules));
  const SlicePlan plan = plan_listing(model, Run());
  REQUIRE(plan.size() == 2);
  CHECK(plan.combinations(0) == 1);
  CHECK(plan.combinations(1) == 4095);
  CHECK(plan.combination(0, 0).none());
  CHECK(SlicePlan(model, Run(), whole_model(model), {0, 1}).combinations(1) == 3);
}

TEST_CASE("each state lies in one part, however the inputs are cut and wherever memory runs out") {
  for (std::uint64_t seed = 0; seed < scaled_cases(150); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 3), 9, 6);
    const Run run = test.random_run();
    std::vector<State> states;
    std::mutex mutex;
    for_each_space(test.model, run, {}, [&](const PartSpace& part) {
      const std::lock_guard lock(mutex);
      const bool can_cut = part.combinations.inputs.size() < test.model.open_inputs().size();
      if (can_cut && part.combinations.values[0].count() % 2 == seed % 2) throw MemoryError("a test");
      part.space().all().for_each([&](const State& state) {
        for (const State& inputs : part.combinations.values) states.push_back(state | inputs);
        return true;
      });
    });
    std::ranges::sort(states, state_less);
    std::vector<State> expected;
    for (std::uint32_t node = 0; node < test.reference.size(); ++node)
      expected.push_back(test.reference.state(node));
    REQUIRE(states == expected);
    REQUIRE(count_states(test.model, run) == expected.size());
  }
}

TEST_CASE("the blocks of a cut hold each state once") {
  for (std::uint64_t seed = 0; seed < scaled_cases(60); ++seed) {
    CAPTURE(seed);
    const RandomCase test(seed, Update::Asynchronous, 8, 3);
    Count states;
    for (const InputBlock& block : blocks_of_cut(test.model, inputs_to_cut(test.model)))
      states += count_states(model_of_block(test.model, block), Run({.threads = 1}));
    REQUIRE(states == test.reference.size());
  }
}

}  // namespace catchment::testing
