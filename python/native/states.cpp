#include "python/native/states.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/syntax/cover_text.hpp"
#include "io/syntax/formula_arguments.hpp"
#include "io/syntax/option_values.hpp"

namespace catchment::python {
namespace {

// The `earlier` values as items "NAME=VALUE", and then the `later` items.
Texts value_items(const Network& network, std::span<const Assignment> earlier, const Texts& later) {
  Texts items;
  for (const auto [v, value] : earlier) items.push_back(fmt::format("{}={:d}", network.name(v), value));
  items.insert(items.end(), later.begin(), later.end());
  return items;
}

State state_of_digits(std::string_view digits) {
  State state(digits.size());
  for (Variable v = 0; v < digits.size(); ++v) state[v] = digits[v] == '1';
  return state;
}

}  // namespace

FormulaParser parser_in(const Model& model, const Scope& scope) {
  FormulaParser parser(model.network(), model.levels());
  for (const auto& [name, set] : scope.first) parser.define(name, set.condition);
  define_formulas(parser, scope.second);
  return parser;
}

Model model_under(const Model& model, const std::optional<std::string>& update, const Texts& inputs,
                  const Texts& mutate, const std::optional<std::string>& start, const Scope& scope) {
  // Old and new values are read together, since "*" stands for the inputs that neither names.
  const Conditions& old = model.conditions();
  ConditionsText text{update.value_or(std::string(update_name(old.update))),
                      value_items(model.network(), old.set, inputs),
                      value_items(model.network(), old.mutate, mutate)};
  if (old.other_inputs) text.set.push_back(fmt::format("*={:d}", *old.other_inputs));
  const Model changed = make_model(model.shared_network(), text);
  Conditions conditions = changed.conditions();
  conditions.from = start ? parser_in(changed, scope).expression(*start, "start") : old.from;
  return Model(model.shared_network(), std::move(conditions));
}

States states_where(const Run& run, const Model& model, const std::string& text, const Scope& scope) {
  FormulaParser parser = parser_in(model, scope);
  return region_satisfying(model, run, parse_formula_argument(parser, text, "formula"));
}

States states_matching(const Run& run, const Model& model, const Texts& patterns) {
  std::vector<Expression> conditions;
  conditions.reserve(patterns.size());
  for (const std::string& pattern : patterns) conditions.push_back(pattern_condition(pattern));
  return region_matching(model, run, conditions);
}

States attractor_cores(const Run& run, const Model& model, const Texts& states) {
  std::vector<State> members;
  members.reserve(states.size());
  for (const std::string& state : states) members.push_back(state_of_digits(state));
  return region_without_outputs(model, run, members);
}

States combine_states(const Run& run, const Model& model, const std::string& operation, const States& a,
                      const States& b) {
  // The signs are in the order of SetOperation.
  return combine_regions(model, run, static_cast<SetOperation>(std::string_view("&|-^").find(operation)), a,
                         b);
}

Texts members_after(const Run& run, const Model& model, const States& set, const std::string& last,
                    std::size_t limit) {
  const auto after = last.empty() ? std::nullopt : std::optional(state_of_digits(last));
  Texts members;
  for (const State& state : region_members(model, run, set, after, limit))
    members.push_back(state_text(state));
  return members;
}

std::string states_expression(const Run& run, const Model& model, const States& set, std::size_t max_terms) {
  const std::optional<Cover> cover = region_cover(model, run, set, max_terms);
  if (!cover)
    throw LimitError(fmt::format("the expression needs more than {} terms; raise max_terms", max_terms));
  return cover_text(*cover, model.network());
}

bool states_contain(const Model& model, const States& set, const std::string& state) {
  const bool digits = state.size() == model.size() && state.find_first_not_of("01") == std::string::npos;
  return set.condition.evaluate(digits ? state_of_digits(state) : parse_state(model, state, "state"));
}

}  // namespace catchment::python
