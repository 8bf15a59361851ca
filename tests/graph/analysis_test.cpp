#include "graph/basins/analysis.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "graph/basins/labelling.hpp"
#include "graph/cycles/cycles.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

using namespace catchment;
using namespace catchment::testing;

namespace {

// Results are compared as lines of text, so that a failure shows the first figure that differs.
using ResultLines = std::vector<std::string>;

std::string list_line(const IndexList& list) {
  std::string text;
  for (const std::uint32_t index : list) text += fmt::format(" {}", index);
  return text;
}

std::string flips_line(const std::vector<Flip>& flips) {
  std::string text;
  for (const Flip& flip : flips)
    text += fmt::format(" {}={:d}:{}", flip.variable, flip.to, flip.transitions.to_string());
  return text;
}

void add_diagram_lines(ResultLines& lines, std::string_view name, const Diagram& diagram) {
  for (const auto& set : diagram.sets)
    lines.push_back(fmt::format("{} set{}: {}", name, list_line(set.members), set.size.to_string()));
  for (const auto& edge : diagram.edges) {
    lines.push_back(fmt::format("{} edge {} {}: {}{}", name, edge.from, edge.to, edge.border.to_string(),
                                flips_line(edge.flips)));
  }
}

ResultLines result_lines(const Analysis& analysis) {
  ResultLines lines{"states " + analysis.states.to_string()};
  for (const Attractor& a : analysis.attractors) {
    lines.push_back(fmt::format("attractor {} {} size {} weak {} strong {} cycle-free {}", a.pattern(),
                                state_text(a.state), a.size.to_string(), a.weak.to_string(),
                                a.strong.to_string(), a.cycle_free.to_string()));
  }
  add_diagram_lines(lines, "commitment", analysis.commitment);
  if (analysis.phenotypes) {
    for (const auto& [pattern, attractors] : analysis.phenotypes->list)
      lines.push_back("phenotype " + pattern + list_line(attractors));
    add_diagram_lines(lines, "phenotype", analysis.phenotypes->diagram);
  }
  if (analysis.refined) {
    lines.push_back("refined from" + list_line(analysis.refined->commitment_set));
    add_diagram_lines(lines, "refined", analysis.refined->diagram);
  }
  return lines;
}

ResultLines result_lines(const CycleAnalysis& result) {
  ResultLines lines = result_lines(result.analysis);
  lines.push_back(fmt::format("components {} cycles {} states {}", result.components.to_string(),
                              result.cycle_count.to_string(), result.cycle_states.to_string()));
  for (const Cycle& cycle : result.cycles) {
    lines.push_back(fmt::format("cycle {} {} size {} reaches{} exits{}", cycle.pattern(),
                                state_text(cycle.state), cycle.size.to_string(), list_line(cycle.attractors),
                                flips_line(cycle.exits)));
  }
  return lines;
}

void require_same_lines(const ResultLines& found, const ResultLines& expected) {
  const auto [at, other] = std::mismatch(found.begin(), found.end(), expected.begin(), expected.end());
  REQUIRE((at == found.end() ? "the end" : *at) == (other == expected.end() ? "the end" : *other));
}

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

/// Calls `check` for random models under each update. Mixed update has too many transitions for the largest.
template <typename Check>
void for_random_models(std::uint64_t first_seed, std::uint64_t cases, std::size_t most_variables,
                       Check check) {
  for (const Update update : kUpdates) {
    const std::uint64_t count = scaled_cases(update == Update::Asynchronous ? cases : cases / 4);
    for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
      CAPTURE(seed, std::string(update_name(update)));
      RandomCase random_case(
          seed, update, update == Update::Mixed ? std::min<std::size_t>(most_variables, 12) : most_variables);
      check(random_case);
    }
  }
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
