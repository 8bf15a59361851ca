#include "graph/checking/model_check.hpp"
#include "graph/basins/target_basins.hpp"
#include "graph/slices/slice_driver.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace catchment::testing {
namespace {

// Every figure and state that check and basins give for a goal.
std::vector<std::string> goal_answers(const Model& model, const Run& run, const Expression& goal,
                                      const Expression& init) {
  const CheckResult result = check_formula(model, run, {{{Formula::Op::Atom}, {Formula::Op::EF}}, {goal}},
                                           {Formula::of(init), {.list = 3}});
  const Basins basins = find_basins(model, run, {goal, init});
  std::vector<std::string> answers{state_text(result.failing.value_or(State()))};
  for (const Count& count : {result.states, result.accepting.size, result.init_accepting.size, basins.states,
                             basins.together.strong.size, basins.targets[0].cycle_free.size})
    answers.push_back(count.to_string());
  for (const State& state : result.accepting.description.states) answers.push_back(state_text(state));
  for (const State& state : result.evidence.value_or(Evidence()).states) answers.push_back(state_text(state));
  for (const Diagram::Edge& edge : basins.commitment.edges) answers.push_back(edge.border.to_string());
  return answers;
}

}  // namespace

TEST_CASE("each way of cutting the inputs gives the same answers, beyond the reference solver's reach") {
  for (std::uint64_t seed = 0; seed < scaled_cases(40); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto network = random_network(random, 15 + seed % 6, 5);
    const Model model(network, random_conditions(random, network, Update::Asynchronous));
    const Expression goal =
        random_expression(random, model.size(), 3) & random_expression(random, model.size(), 2);
    const Expression init = random_expression(random, model.size(), 2) & !goal;
    const auto expected =
        goal_answers(model, Run({.reduce = false, .threads = 1, .tuning = {.cut_inputs = 64}}), goal, init);
    for (const std::optional<unsigned> cut :
         {std::optional<unsigned>(), std::optional(0U), std::optional(2U)}) {
      const Run run({.store = kStores.at(random.below(2)), .threads = 2, .tuning = {.cut_inputs = cut}});
      REQUIRE(goal_answers(model, run, goal, init) == expected);
    }
  }
}

TEST_CASE("a hundred inputs need no list, and a store that cannot hold them refuses") {
  constexpr Variable kInputs = 100;
  std::vector<std::string> names;
  std::vector<Expression> rules;
  Expression all_on = Expression::constant(true);
  for (Variable v = 0; v < kInputs; ++v) {
    names.push_back("in" + std::to_string(v));
    all_on = all_on & rules.emplace_back(Expression::variable(v));
  }
  names.emplace_back("x");
  rules.push_back(all_on);
  const auto network = std::make_shared<const Network>(names, rules);
  const Conditions from_off{.from = Expression::literal(kInputs, false)};
  CHECK(count_states(Model(network, from_off), Run()) == Count::power_of_two(kInputs) + 1);
  CHECK(find_basins(Model(network), Run(), {Expression::variable(kInputs)}).together.strong.size == 2);
  CHECK_THROWS_AS(count_states(Model(network, from_off), Run({.store = StoreKind::Dense})), LimitError);
  CHECK_THROWS_AS(count_states(Model(network, {.update = Update::Synchronous, .from = from_off.from}), Run()),
                  LimitError);
}

}  // namespace catchment::testing
