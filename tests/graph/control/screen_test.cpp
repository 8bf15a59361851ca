#include "graph/control/screen.hpp"
#include "engine/base/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

void check_same_phenotypes(const Phenotypes& found, const Phenotypes& expected) {
  REQUIRE(std::ranges::equal(found.list, expected.list, [](const auto& a, const auto& b) {
    return a.pattern == b.pattern && a.attractors == b.attractors;
  }));
  REQUIRE(std::ranges::equal(found.diagram.sets, expected.diagram.sets, [](const auto& a, const auto& b) {
    return a.members == b.members && a.size == b.size;
  }));
  REQUIRE(std::ranges::equal(found.diagram.edges, expected.diagram.edges, [](const auto& a, const auto& b) {
    return a.from == b.from && a.to == b.to && a.border == b.border;
  }));
}

}  // namespace

TEST_CASE("each mutant of a screen agrees with the reference") {
  for (std::uint64_t seed = 0; seed < scaled_cases(90); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 3), 8);
    const std::vector<Variable> markers = some_variables(test.random, test.model.size(), 2);
    const std::vector<Mutant> mutants = list_mutants(test.model, {}, seed % 5 == 0 ? 2 : 1);
    const Run run = test.random_run();
    const Screen screen = rank_mutants(solve_mutants(test.model, run, mutants, markers), markers);
    REQUIRE(screen.rows.size() == mutants.size());
    REQUIRE(std::ranges::is_sorted(std::span(screen.rows).subspan(1), std::greater(), &Screen::Row::change));
    for (const Screen::Row& row : screen.rows) {
      CAPTURE(mutant_text(row.result.mutant));
      Conditions conditions = test.model.conditions();
      for (const Mutation& mutation : row.result.mutant)
        std::ranges::copy(mutation.values, std::back_inserter(conditions.mutate));
      const Analysis expected = ReferenceSolver(*test.network, conditions).analysis({.markers = markers});
      REQUIRE(row.result.states == expected.states);
      check_same_phenotypes(row.result.phenotypes, *expected.phenotypes);
      if (!row.change) continue;
      double moved = 0;
      for (std::size_t set = 0; set < screen.sets.size(); ++set) {
        const Screen::Row& wild = screen.wild_type();
        const double shift =
            row.size(set).share_of(expected.states) - wild.size(set).share_of(wild.result.states);
        REQUIRE(std::abs(screen.shift(row, set) - shift) < 1e-12);
        moved += std::abs(shift) / 2;
      }
      REQUIRE(std::abs(*row.change - moved) < 1e-12);
    }
  }
}

TEST_CASE("a cancelled screen stops, with or without a timeout") {
  const RandomCase test(7, Update::Asynchronous, 8);
  for (const double timeout : {0.0, 100.0}) {
    const Run run({.timeout_seconds = timeout});
    const auto cancel = [&](std::size_t, const MutantResult&) { run.cancel(); };
    CHECK_THROWS_AS(solve_mutants(test.model, run, list_mutants(test.model), {0}, cancel), Interrupted);
  }
}

}  // namespace catchment::testing
