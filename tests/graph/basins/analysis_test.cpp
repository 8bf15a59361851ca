#include "graph/basins/analysis.hpp"
#include <fmt/core.h>
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"
#include "tests/support/result_lines.hpp"

namespace catchment::testing {
namespace {

void require_invariants(const Analysis& analysis) {
  for (const Attractor& a : analysis.attractors) {
    REQUIRE((a.size <= a.strong && a.strong <= a.weak && a.weak <= analysis.states));
    if (analysis.options.cycle_free) REQUIRE((a.size <= a.cycle_free && a.cycle_free <= a.strong));
  }
  const auto& [sets, edges] = analysis.commitment;
  Count total;
  for (const Diagram::Set& set : sets) total += set.size;
  REQUIRE(total == analysis.states);
  REQUIRE(std::all_of(edges.begin(), edges.end(), [&all = sets](const Diagram::Edge& edge) {
    const IndexList& from = all[edge.from].members;
    const IndexList& to = all[edge.to].members;
    return to.size() < from.size() && std::includes(from.begin(), from.end(), to.begin(), to.end()) &&
           edge.border <= all[edge.from].size;
  }));
}

AnalysisOptions random_options(Random& random, std::size_t variables) {
  AnalysisOptions options;
  options.basins = random.below(10) != 0;
  options.cycle_free = random.below(10) != 0;
  options.flips = random.below(2) == 0;
  options.refine = options.basins && !options.flips && variables <= 11;
  for (Variable v = variables; v-- > 0;) {
    if (random.below(variables) < 2) options.markers.push_back(v);
  }
  return options;
}

/// One variable flips in each state, along the reflected Gray code, and the last state is steady.
std::shared_ptr<const Network> gray_code_path(std::size_t variables) {
  std::vector<std::string> names;
  std::vector<Expression> rules;
  Expression odd;
  for (Variable v = 0; v < variables; ++v) odd = odd ^ Expression::variable(v);
  Expression lower_off = odd;
  for (Variable v = 0; v < variables; ++v) {
    names.push_back(fmt::format("x{:02}", v));
    rules.push_back(Expression::variable(v) ^ (v == 0 ? !odd : lower_off & Expression::variable(v - 1)));
    if (v > 0) lower_off = lower_off & Expression::literal(v - 1, false);
  }
  return std::make_shared<const Network>(names, rules);
}

}  // namespace

TEST_CASE("analyze agrees with the reference solver") {
  for_random_models(0, 560, 14, [](RandomCase& test) {
    const AnalysisOptions options = random_options(test.random, test.model.size());
    const ResultLines expected = result_lines(test.reference.analysis(options));
    for (const StoreKind store : {StoreKind::Dense, StoreKind::Paged, StoreKind::Auto}) {
      CAPTURE(store);
      const Run run(store == StoreKind::Auto ? Settings{} : random_settings(test.random, store));
      const Analysis analysis = analyze(test.model, run, options);
      require_same_lines(result_lines(analysis), expected);
      if (options.basins) require_invariants(analysis);
    }
  });
}

TEST_CASE("one path through all states is labelled without recursion") {
  constexpr std::uint64_t kStates = 1U << 18U;
  for (const Update update : kUpdates) {
    const Model model(gray_code_path(18), {.update = update});
    const Analysis analysis = analyze(model, Run({.tuning = {.label_states = true}}));
    REQUIRE(analysis.attractors.size() == 1);
    REQUIRE(analysis.attractors[0].cycle_free == kStates);
    REQUIRE(find_cycles(model, Run()).components == kStates);
  }
}

TEST_CASE("synchronous labels widen with the number of attractors") {
  // Each variable negates itself, so each state is on a cycle with its complement.
  for (const std::size_t variables : {8, 9, 17}) {
    std::vector<std::string> names;
    std::vector<Expression> rules;
    for (Variable v = 0; v < variables; ++v) {
      names.push_back(fmt::format("x{}", v));
      rules.push_back(Expression::literal(v, false));
    }
    const Model model(std::make_shared<const Network>(names, rules), {.update = Update::Synchronous});
    const Analysis analysis = analyze(model, Run());
    REQUIRE(analysis.attractors.size() == std::size_t{1} << (variables - 1));
    REQUIRE(std::all_of(analysis.attractors.begin(), analysis.attractors.end(),
                        [](const Attractor& a) { return a.size == 2 && a.weak == 2; }));
  }
}

TEST_CASE("a list that is too long to read gets one warning, which names the other questions") {
  // In each pair of variables, either both are inputs or each follows the other.
  const auto pairs = [](Variable count, bool inputs) {
    std::vector<std::string> names;
    std::vector<Expression> rules;
    for (Variable v = 0; v < 2 * count; ++v) {
      names.push_back(fmt::format("x{:02}", v));
      rules.push_back(Expression::variable(inputs ? v : v ^ 1U));
    }
    return std::make_shared<const Network>(names, rules);
  };
  const Run run({.threads = 1});
  const auto warnings = [&] {
    const std::vector<std::string> found = run.take_warnings();
    for (const std::string& text : found) CHECK(text.find(advice_against_listing()) != std::string::npos);
    return found.size();
  };
  analyze(Model(pairs(8, true)), run, {.basins = false});
  CHECK(warnings() == 0);
  analyze(Model(pairs(9, true)), run, {.basins = false});
  CHECK(warnings() == 1);
  analyze(Model(pairs(9, false), {.update = Update::Synchronous}), run, {.basins = false});
  CHECK(warnings() == 1);
  run.for_each_unit(1, "blocks",
                    [&](std::size_t) { analyze(Model(pairs(9, true)), run, {.basins = false}); });
  CHECK(warnings() == 0);
  CHECK(warn_of_long_listing(Model(pairs(20, false)), run));
  CHECK(warnings() == 1);
  std::string refusal;
  try {
    analyze(Model(pairs(30, true)), run);
  } catch (const MemoryError& error) {
    refusal = error.what();
  }
  CHECK(refusal.find(advice_against_listing()) != std::string::npos);
}

}  // namespace catchment::testing
