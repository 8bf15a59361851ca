#include "graph/checking/state_region.hpp"

#include <mutex>

#include "graph/logic/ctl.hpp"
#include "graph/logic/input_conditions.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {
namespace {

// A region may be as intricate as the search for an expression of this many terms would allow.
constexpr std::size_t kRegionTerms = 50'000;

// Collects the parts of a region, from any thread.
class RegionBuilder {
 public:
  RegionBuilder(const Model& model, const Run& run)
      : model_(model), describer_(model, run, {.max_terms = kRegionTerms}), bdd_(describer_.make_bdd()) {}

  void add(const Expression& condition) { add(condition, InputCombinations::whole(model_)); }

  void add(const StateSet& set, const InputCombinations& combinations) {
    const std::optional<Expression> condition = set.to_expression(describer_.max_gates());
    if (!condition)
      throw LimitError("the set is too intricate to hold; ask for its size with " +
                       mention_question("check") + " instead");
    add(*condition, combinations);
  }

  StateRegion finish() {
    const auto root = bdd_.both(root_, bdd_.insert(model_.admissible()));
    return {bdd_.to_expression(root) & Expression::cube(model_.fixed_assignments()), bdd_.count(root)};
  }

 private:
  void add(const Expression& condition, const InputCombinations& combinations) {
    const std::lock_guard lock(mutex_);
    const auto where = combinations.insert_into(bdd_);
    root_ = bdd_.either(root_, bdd_.both(where, bdd_.insert(condition.substitute(model_.fixing()))));
  }

  const Model& model_;
  Describer describer_;
  Bdd bdd_;
  Bdd::Node root_ = Bdd::kFalse;
  std::mutex mutex_;
};

// True in the states that state_less puts after `last`.
Expression states_after(const State& last) {
  ExpressionBuilder gates;
  auto later = ExpressionBuilder::kFalse;
  for (auto v = static_cast<Variable>(last.size()); v-- > 0;)
    later =
        last[v] ? gates.conjunction(gates.variable(v), later) : gates.disjunction(gates.variable(v), later);
  return gates.build(later);
}

Expression combined_condition(SetOperation operation, const Expression& a, const Expression& b) {
  if (operation == SetOperation::Intersection) return a & b;
  if (operation == SetOperation::Union) return a | b;
  return operation == SetOperation::Difference ? a & !b : a ^ b;
}

}  // namespace

StateRegion region_satisfying(const Model& model, const Run& run, const Formula& formula) {
  RegionBuilder builder(model, run);
  SliceQuestion question{formula.atoms, observed_by(formula)};
  // Under `from`, only a search tells which states exist.
  if (!model.conditions().from) {
    const InputVerdict verdict = decide_by_inputs(model, formula);
    builder.add(verdict.elsewhere & !verdict.undecided);
    question.relevant = verdict.undecided;
  }
  for_each_space(model, run, question, [&](const PartSpace& part) {
    builder.add(accepting_states(part.space(), formula, part.observed), part.combinations);
  });
  return builder.finish();
}

StateRegion region_matching(const Model& model, const Run& run, std::span<const Expression> conditions) {
  RegionBuilder builder(model, run);
  for (const Expression& condition : conditions) builder.add(condition);
  return builder.finish();
}

StateRegion region_without_outputs(const Model& model, const Run& run, std::span<const State> members) {
  RegionBuilder builder(model, run);
  for (const State& member : members) {
    const Slice slice = slice_holding(model, run, member);
    Subnetwork reduced = slice.network;
    State outputs(model.size());
    for (const auto& output : strip_slice_outputs(slice, run, reduced)) outputs.set(output.first);
    std::vector<Assignment> values;
    for_each_on(~outputs, [&](Variable v) { values.push_back({v, member[v]}); });
    builder.add(Expression::cube(values));
  }
  return builder.finish();
}

StateRegion combine_regions(const Model& model, const Run& run, SetOperation operation, const StateRegion& a,
                            const StateRegion& b) {
  const Expression condition = combined_condition(operation, a.condition, b.condition);
  return region_matching(model, run, {&condition, 1});
}

std::vector<State> region_members(const Model& model, const Run& run, const StateRegion& region,
                                  const std::optional<State>& last, std::size_t limit) {
  const Expression rest = last ? region.condition & states_after(*last) : region.condition;
  const Describer describer(model, run, {.max_terms = kRegionTerms, .list = limit});
  std::vector<State> members = describer.static_piece(rest.substitute(model.fixing())).second.smallest;
  const State fixed = model.fixed_on();
  for (State& member : members) member |= fixed;
  return members;
}

std::optional<Cover> region_cover(const Model& model, const Run& run, const StateRegion& region,
                                  std::size_t max_terms) {
  const Describer describer(model, run, {.expression = true, .max_terms = max_terms});
  return describer
      .describe({region.condition.substitute(model.fixing()), {}}, InputCombinations::whole(model))
      .cover;
}

}  // namespace catchment
