#include "graph/structure/regulations.hpp"
#include <algorithm>
#include <set>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {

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

}  // namespace catchment::testing
