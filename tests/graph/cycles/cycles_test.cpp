#include "graph/cycles/cycles.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"
#include "tests/support/result_lines.hpp"

namespace catchment::testing {

TEST_CASE("cycles agree with the reference solver") {
  for_random_models(100'000, 260, 13, [](RandomCase& test) {
    CycleAnalysis expected = test.reference.cycles();
    const std::size_t top = test.random.below(2) == 0 ? SIZE_MAX : test.random.below(6);
    expected.cycles.resize(std::min(top, expected.cycles.size()));
    for (const StoreKind store : kStores) {
      CAPTURE(store, top);
      const Run run(random_settings(test.random, store));
      require_same_lines(result_lines(find_cycles(test.model, run, top)), result_lines(expected));
    }
  });
}

}  // namespace catchment::testing
