#include "python/native/states.hpp"

#include <fmt/core.h>

#include "graph/logic/ctl.hpp"
#include "graph/logic/input_conditions.hpp"
#include "graph/slices/slice_walk.hpp"
#include "io/syntax/formula_arguments.hpp"
#include "io/syntax/option_values.hpp"
#include "io/text/cover_text.hpp"

namespace catchment::python {
namespace {

// A set may be as intricate as the search for an expression of this many terms would allow.
constexpr DescriptionOptions kGenerous{.expression = true, .max_terms = 50'000};

// The `earlier` values as items "NAME=VALUE", and then the `later` items.
Texts value_items(const Network& network, std::span<const Assignment> earlier, const Texts& later) {
  Texts items;
  for (const auto [v, value] : earlier) items.push_back(fmt::format("{}={:d}", network.name(v), value));
  items.insert(items.end(), later.begin(), later.end());
  return items;
}

// Collects the parts of a set, from any thread.
class StatesBuilder {
 public:
  StatesBuilder(const Model& model, const Run& run)
      : describer_(model, run, kGenerous), diagram_(describer_.diagram()) {}

  void add(const Expression& condition, const InputCombinations& placement = {}) {
    const Model& model = describer_.model();
    const std::lock_guard lock(mutex_);
    const auto where = placement.values.empty() ? Bdd::kTrue : placement.insert_into(diagram_);
    root_ =
        diagram_.either(root_, diagram_.both(where, diagram_.insert(condition.substitute(model.fixing()))));
  }

  void add(const StateSet& set, const InputCombinations& placement) {
    const std::optional<Expression> condition = set.to_expression(describer_.max_gates());
    if (!condition)
      throw LimitError("the set is too intricate to hold; ask for its size with check() instead");
    add(*condition, placement);
  }

  States finish() {
    const Model& model = describer_.model();
    const auto root = diagram_.both(root_, diagram_.insert(model.admissible()));
    ExpressionBuilder gates;
    return {gates.build(gates.conjunction(gates_of(root, gates),
                                          gates.insert(Expression::cube(model.fixed_assignments())))),
            diagram_.count(root)};
  }

 private:
  ExpressionBuilder::Id gates_of(Bdd::Node root, ExpressionBuilder& gates) const {
    const std::vector<Bdd::Node> nodes = diagram_.below(root);
    std::vector<ExpressionBuilder::Id> id_of(std::max<std::size_t>(root, 1) + 1, ExpressionBuilder::kFalse);
    id_of[Bdd::kTrue] = ExpressionBuilder::kTrue;
    for (const auto node : nodes) {
      const std::uint32_t level = diagram_.level(node);
      id_of[node] =
          gates.choice(gates.variable(diagram_.variable_at(level)), id_of[diagram_.child(node, level, true)],
                       id_of[diagram_.child(node, level, false)]);
    }
    return id_of[root];
  }

  Describer describer_;
  Bdd diagram_;
  Bdd::Node root_ = Bdd::kFalse;
  std::mutex mutex_;
};

// True in the states that state_less puts after `last`.
Expression states_after(std::string_view last) {
  ExpressionBuilder gates;
  auto later = ExpressionBuilder::constant(last.empty());
  for (auto v = static_cast<Variable>(last.size()); v-- > 0;)
    later = last[v] == '1' ? gates.conjunction(gates.variable(v), later)
                           : gates.disjunction(gates.variable(v), later);
  return gates.build(later);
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
  const Formula formula = parse_formula_argument(parser, text, "formula");
  StatesBuilder builder(model, run);
  SliceQuestion question{formula.atoms, observed_by(formula)};
  // Under `from`, only a search tells which states exist.
  if (!model.conditions().from) {
    const InputVerdict verdict = decide_by_inputs(model, formula);
    builder.add(verdict.elsewhere & !verdict.undecided);
    question.relevant = verdict.undecided;
  }
  walk_slices(model, run, question, [&](const WalkedSlice& slice) {
    builder.add(accepting_states(slice.space(), formula, slice.observed), slice.placement);
  });
  return builder.finish();
}

States states_matching(const Run& run, const Model& model, const Texts& patterns) {
  StatesBuilder builder(model, run);
  for (const std::string& pattern : patterns) builder.add(pattern_condition(pattern));
  return builder.finish();
}

States attractor_cores(const Run& run, const Model& model, const Texts& states) {
  Texts patterns = states;
  for (std::string& pattern : patterns) {
    std::vector<Assignment> inputs;
    for (const Variable v : model.open_inputs()) inputs.push_back({v, pattern.at(v) == '1'});
    const Slice slice = SlicePlan(model, run, {}, Expression::cube(inputs)).slice(0);
    Subnetwork core = slice.network;
    for (const auto& output : strip_slice_outputs(slice, run, core)) pattern.at(output.first) = '*';
  }
  return states_matching(run, model, patterns);
}

States combine_states(const Run& run, const Model& model, const std::string& operation, const States& a,
                      const States& b) {
  const Expression& x = a.condition;
  const Expression& y = b.condition;
  StatesBuilder builder(model, run);
  builder.add(operation == "&" ? x & y : operation == "|" ? x | y : operation == "-" ? x & !y : x ^ y);
  return builder.finish();
}

Texts members_after(const Run& run, const Model& model, const States& set, const std::string& last,
                    std::size_t limit) {
  const Expression rest = (set.condition & states_after(last)).substitute(model.fixing());
  const State fixed = model.fixed_on();
  const SetPiece piece =
      Describer(model, run, {.max_terms = kGenerous.max_terms, .list = limit}).static_piece(rest).second;
  Texts members;
  members.reserve(piece.smallest.size());
  for (const State& state : piece.smallest) members.push_back(state_text(state | fixed));
  return members;
}

std::string states_expression(const Run& run, const Model& model, const States& set, std::size_t max_terms) {
  const Describer describer(model, run, {.expression = true, .max_terms = max_terms});
  const std::optional<Cover> cover =
      describer.describe({set.condition.substitute(model.fixing()), {}}, InputCombinations::whole(model))
          .cover;
  if (!cover)
    throw LimitError(fmt::format("the expression needs more than {} terms; raise max_terms", max_terms));
  return cover_text(*cover, model.network());
}

bool states_contain(const Model& model, const States& set, const std::string& state) {
  State values(model.size());
  if (state.size() == model.size() && state.find_first_not_of("01") == std::string::npos) {
    for (Variable v = 0; v < model.size(); ++v) values[v] = state[v] == '1';
  } else {
    values = parse_state(model, state, "state");
  }
  return set.condition.evaluate(values);
}

}  // namespace catchment::python
