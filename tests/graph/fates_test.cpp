// decisions, intervene and screen against the reference solver.
#include <bit>
#include <set>

#include "engine/base/errors.hpp"
#include "graph/basins/decisions.hpp"
#include "graph/control/interventions.hpp"
#include "graph/control/screen.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

using Node = ReferenceSolver::Node;

std::vector<Variable> some_variables(Random& random, std::size_t size, std::size_t most) {
  std::set<Variable> chosen;
  for (std::size_t i = 0; i < most; ++i) chosen.insert(random.below(size));
  return {chosen.begin(), chosen.end()};
}

bool cover_holds(const Cover& cover, const State& state) {
  return std::ranges::any_of(cover, [&](const Term& term) {
    return std::ranges::all_of(term, [&](Assignment a) { return state[a.variable] == a.value; });
  });
}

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

std::vector<bool> reference_basin(const ReferenceSolver& reference, const Expression& target, bool strong) {
  const auto nodes_where = [&](auto holds) {
    ReferenceSolver::Nodes nodes;
    for (Node node = 0; node < reference.size(); ++node) {
      if (holds(node)) nodes.push_back(node);
    }
    return nodes;
  };
  std::vector<bool> basin =
      reference.can_reach(nodes_where([&](Node node) { return reference.holds(target, node); }));
  if (!strong) return basin;
  basin = reference.can_reach(nodes_where([&](Node node) { return !basin[node]; }));
  basin.flip();
  return basin;
}

// Tries every set of flips. Gives each of the smallest with its first start.
std::map<std::vector<Variable>, State> reference_interventions(const RandomCase& test,
                                                               const InterventionQuestion& question,
                                                               const ReferenceSolver::Nodes& starts) {
  const std::size_t size = test.model.size();
  State allowed(size);
  for (const Variable v : question.genes) allowed.set(v);
  if (question.genes.empty()) {
    allowed.set();
    for (const Variable v : test.model.inputs()) allowed.reset(v);
  }
  const std::vector<bool> basin = reference_basin(test.reference, question.target, question.strong);
  std::map<std::vector<Variable>, State> smallest;
  for (std::size_t count = 0; count <= size && smallest.empty(); ++count) {
    for (std::uint32_t bits = 0; bits < 1U << size; ++bits) {
      const State flips(size, bits);
      if (flips.count() != count || !flips.is_subset_of(allowed)) continue;
      std::vector<State> working;
      for (const Node start : starts) {
        const State landing = test.reference.state(start) ^ flips;
        if (test.reference.exists(landing) && basin[test.reference.node(landing)])
          working.push_back(test.reference.state(start));
      }
      if (working.size() < (question.start == InterventionStart::EveryStateOfAttractor ? starts.size() : 1))
        continue;
      std::vector<Variable> list;
      for_each_on(flips, [&](Variable v) { list.push_back(v); });
      smallest[list] = *std::ranges::min_element(working, state_less);
    }
  }
  return smallest;
}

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

TEST_CASE("interventions are all the smallest sets of flips") {
  std::set<std::optional<std::size_t>> distances;
  for (std::uint64_t seed = 0; seed < scaled_cases(2000); ++seed) {
    CAPTURE(seed);
    RandomCase test(seed, kUpdates.at(seed % 5 % 3), 9);
    Random& random = test.random;
    if (test.reference.size() == 0) continue;
    const auto& attractors = test.reference.attractors();
    InterventionQuestion question{.start = static_cast<InterventionStart>(random.below(3)),
                                  .strong = random.below(2) == 0};
    const ReferenceSolver::Nodes starts =
        question.start == InterventionStart::GivenState
            ? ReferenceSolver::Nodes{static_cast<Node>(random.below(test.reference.size()))}
            : attractors[random.below(attractors.size())];
    question.state = test.reference.state(starts[random.below(starts.size())]);
    question.target = Expression::constant(true);
    const State goal = test.reference.state(random.below(test.reference.size()));
    for (const Variable v : some_variables(random, goal.size(), 1 + random.below(8)))
      question.target = question.target & Expression::literal(v, goal[v]);
    if (random.below(2) == 0) question.genes = some_variables(random, goal.size(), 8);
    std::erase_if(question.genes, [&](Variable v) { return test.model.fixed(v).has_value(); });

    const Interventions found = find_interventions(test.model, test.random_run(), question);
    REQUIRE(std::ranges::equal(
        found.smallest, reference_interventions(test, question, starts),
        [](const Intervention& a, const auto& b) { return a.flips == b.first && a.from == b.second; }));
    distances.insert(found.distance());
  }
  CHECK(distances.contains(std::nullopt));
  CHECK(distances.contains(2));
}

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
