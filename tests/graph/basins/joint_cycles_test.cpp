#include "graph/basins/joint_cycles.hpp"

#include "graph/basins/analysis.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

using namespace catchment;
using namespace catchment::testing;

TEST_CASE("the joint search gives each steady state the reference solver's cycle-free basin") {
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < scaled_cases(120); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto network = random_network(random, 6 + seed % 7, 4);
    const Model model(network, random_conditions(random, network, Update::Asynchronous));
    const Analysis expected = ReferenceSolver(*network, model.conditions()).analysis({});
    Settings settings = random_settings(random, StoreKind::Paged);
    settings.tuning.joint_cycles = true;
    const Run run(settings);
    const auto plan = plan_analysis(model, run);
    Analysis found = analyze(plan, run, {.basins = false}, {});
    REQUIRE(found.attractors.size() == expected.attractors.size());

    JointCycleSearch joint(plan, run);
    joint.finish();
    REQUIRE(joint.add_sizes(found.attractors, [](const Attractor&) -> Count {
      throw std::logic_error("the joint search failed");
    }));
    for (std::size_t i = 0; i < found.attractors.size(); ++i) {
      if (!found.attractors[i].steady()) continue;
      CHECK(found.attractors[i].cycle_free == expected.attractors[i].cycle_free);
      ++compared;
    }
  }
  CHECK(compared > 0);
}
