#include "graph/basins/every_state.hpp"

#include <fmt/core.h>

#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"
#include "tests/support/result_lines.hpp"

namespace catchment::testing {
namespace {

void require_reference_labels(const Model& model, const ReferenceSolver& reference, const Run& run,
                              const AnalysisOptions& options) {
  const Analysis expected = reference.analysis(options);
  const EveryState found = label_every_state(model, run, options);
  require_same_lines(result_lines(found.analysis), result_lines(expected));

  const Diagram& diagram = expected.phenotypes ? expected.phenotypes->diagram : expected.commitment;
  std::map<IndexList, std::int32_t> set_of;
  for (const Diagram::Set& set : diagram.sets) set_of.emplace(set.members, set_of.size());
  const IndexList rename = expected.phenotypes ? phenotype_of_attractors(*expected.phenotypes)
                                               : identity_substitution(expected.attractors.size());
  const std::vector<Variable> axes = free_variables(model);
  REQUIRE(found.labels.size() == std::uint64_t{1} << axes.size());
  REQUIRE(found.labels.width() == (diagram.sets.size() <= 128 ? 1 : 2));
  std::vector<std::int32_t> wanted;
  std::vector<std::int32_t> labels;
  for (std::uint64_t index = 0; index < found.labels.size(); ++index) {
    State state = model.fixed_on();
    for (std::size_t i = 0; i < axes.size(); ++i)
      state[axes[i]] = ((index >> (axes.size() - 1 - i)) & 1U) != 0;
    wanted.push_back(reference.exists(state)
                         ? set_of.at(renamed_list(reference.label(reference.node(state)), rename))
                         : -1);
    labels.push_back(found.labels[index]);
  }
  REQUIRE(labels == wanted);
}

// Most variables keep their value unless others push them, which makes hundreds of attractors.
std::shared_ptr<const Network> random_latches(Random& random, std::size_t size) {
  std::vector<std::string> names;
  std::vector<Expression> rules;
  const auto literal = [&] { return Expression::literal(random.below(size), random.below(2) == 0); };
  for (Variable v = 0; v < size; ++v) {
    names.push_back(fmt::format("x{:02}", v));
    Expression push = literal();
    for (std::uint64_t more = 1 + random.below(2); more > 0; --more) push = push & literal();
    const Expression own = Expression::variable(v);
    rules.push_back(random.below(12) == 0 ? own ^ push : (random.below(2) == 0 ? own | push : own & !push));
  }
  return std::make_shared<const Network>(names, rules);
}

}  // namespace

TEST_CASE("the label of every state agrees with the reference solver") {
  for_random_models(210'000, 280, 14, [](RandomCase& test) {
    const AnalysisOptions options{
        .markers = some_variables(test.random, test.model.size(), 2 * test.random.below(2))};
    require_reference_labels(test.model, test.reference, test.random_run(), options);
    require_reference_labels(test.model, test.reference, Run(), options);
  });
}

TEST_CASE("hundreds of attractors are labelled, refined and joined by edges as the reference solver does") {
  std::size_t most_sets = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Update update = seed < 8 ? Update::Asynchronous : kUpdates.at(1 + seed % 2);
    const auto network = random_latches(random, seed < 2 ? 12 : 10);
    const Model model(network, {.update = update});
    const ReferenceSolver reference(*network, model.conditions());
    const Run run(seed % 4 < 2 ? Settings() : random_settings(random, StoreKind::Dense));
    require_reference_labels(model, reference, run, {.flips = seed % 2 == 0, .refine = seed % 2 == 1});
    most_sets = std::max(most_sets, analyze(model, run).commitment.sets.size());
  }
  REQUIRE(most_sets > 1000);
}

TEST_CASE("a label is as wide as the largest index needs") {
  REQUIRE(LabelArray::width_for(128) == 1);
  REQUIRE(LabelArray::width_for(129) == 2);
  REQUIRE(LabelArray::width_for(32768) == 2);
  REQUIRE(LabelArray::width_for(32769) == 4);
}

}  // namespace catchment::testing
