#include "graph/basins/decisions.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/equivalence.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

void check_decisions(const RandomCase& test, const Run& run, const Analysis& analysis, bool of_phenotypes) {
  const ReferenceSolver& reference = test.reference;
  const Diagram& diagram = of_phenotypes ? analysis.phenotypes->diagram : analysis.commitment;
  const IndexList member_of = of_phenotypes ? phenotype_of_attractors(*analysis.phenotypes)
                                            : identity_substitution(analysis.attractors.size());
  std::vector<IndexList> lists;
  for (Node node = 0; node < reference.size(); ++node)
    lists.push_back(renamed_list(reference.label(node), member_of));

  std::map<std::tuple<std::uint32_t, Variable, bool>, std::uint64_t> expected;
  for (Node node = 0; node < reference.size(); ++node) {
    for (const Node next : reference.successors(node)) {
      for (const std::uint32_t member : lists[node]) {
        if (std::ranges::binary_search(lists[next], member)) continue;
        const State after = reference.state(next);
        for_each_on(reference.state(node) ^ after, [&](Variable v) { ++expected[{member, v, after[v]}]; });
      }
    }
  }
  decltype(expected) found;
  const auto losing = losing_flips(diagram, member_of.size());
  for (std::uint32_t member = 0; member < losing.size(); ++member) {
    REQUIRE(std::ranges::is_sorted(losing[member], std::greater(), &Flip::transitions));
    for (const Flip& flip : losing[member])
      found[{member, flip.variable, flip.to}] = flip.transitions.saturated();
  }
  REQUIRE(found == expected);

  const auto borders =
      describe_borders(test.model, run, analysis, of_phenotypes, identity_substitution(diagram.edges.size()));
  for (std::size_t i = 0; i < borders.size(); ++i) {
    REQUIRE(borders[i].cover);
    std::size_t wrong = 0;
    for (Node node = 0; node < reference.size(); ++node) {
      const auto crosses = [&](Node next) {
        return lists[next] == diagram.sets[diagram.edges[i].to].members;
      };
      const bool in_border = lists[node] == diagram.sets[diagram.edges[i].from].members &&
                             std::ranges::any_of(reference.successors(node), crosses);
      wrong += cover_holds(*borders[i].cover, reference.state(node)) != in_border ? 1 : 0;
    }
    REQUIRE(wrong == 0);
  }
}

}  // namespace

TEST_CASE("losing flips and borders agree with the reference") {
  for (std::uint64_t seed = 0; seed < scaled_cases(300); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, seed % 4 == 0 ? Update::Mixed : Update::Asynchronous, 9);
    const Run run = test.random_run();
    const Analysis analysis = analyze(
        test.model, run,
        {.cycle_free = false, .flips = true, .markers = some_variables(test.random, test.model.size(), 2)});
    for (const bool of_phenotypes : {false, true}) check_decisions(test, run, analysis, of_phenotypes);
  }
}

}  // namespace catchment::testing
