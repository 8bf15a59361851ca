#include "graph/basins/labelling.hpp"
#include "engine/base/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {

TEST_CASE("labels agree with the reference solver, and states that do not exist are refused") {
  for_random_models(200'000, 160, 11, [](RandomCase& test) {
    std::vector<State> states;
    std::optional<State> missing;
    for (int i = 0; i < 20; ++i) {
      const State state(test.model.size(), test.random.below(1U << test.model.size()));
      if (test.reference.exists(state)) {
        states.push_back(state);
      } else {
        missing = state;
      }
    }
    const Run run = test.random_run();
    const Labelling labelling = find_labels(test.model, run, states);
    REQUIRE(labelling.labels.size() == states.size());
    for (const auto& [state, attractors] : labelling.labels)
      REQUIRE(attractors == test.reference.label(test.reference.node(state)));
    if (missing) REQUIRE_THROWS_AS(find_labels(test.model, run, std::array{*missing}), InputError);
  });
}

}  // namespace catchment::testing
