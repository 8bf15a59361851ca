// A set of the model's states is found slice by slice, often without outputs. Here the pieces are put
// together in one BDD, whose form depends on the set alone. So the cover is prime over all
// variables, inputs included, and is the same for every store and shortcut.
#include "graph/symbolic/set_assembly.hpp"

#include <algorithm>
#include <set>

#include "engine/sets/variable_order.hpp"
#include "graph/symbolic/prime_cover.hpp"

namespace catchment {
namespace {

// Keeps the `limit` smallest of `states` and of every a | b. Both lists are sorted, and name different
// variables.
void keep_smallest_joined(std::vector<State>& states, std::span<const State> first,
                          std::span<const State> second, std::size_t limit) {
  if (limit == 0) return;
  std::set<State, decltype(&state_less)> kept(states.begin(), states.end(), &state_less);
  for (const State& a : first) {
    for (const State& b : second) {
      State joined = a | b;
      if (kept.size() == limit && !state_less(joined, *kept.rbegin())) break;
      kept.insert(std::move(joined));
      if (kept.size() > limit) kept.erase(std::prev(kept.end()));
    }
  }
  states.assign(kept.begin(), kept.end());
}

// The `limit` smallest states in which no other variable is on.
std::vector<State> smallest_values_of(std::vector<Variable> variables, std::size_t model_size,
                                      std::size_t limit) {
  std::sort(variables.rbegin(), variables.rend());
  std::vector<State> states{State(model_size)};
  for (const Variable v : variables) {
    for (std::size_t i = 0, before = states.size(); i < before && states.size() < limit; ++i) {
      states.push_back(State(states[i]).set(v));
    }
  }
  return states;
}

}  // namespace

InputCombinations InputCombinations::whole(const Model& model) { return {{}, {model.fixed_on()}}; }

Bdd::Node InputCombinations::insert_into(Bdd& bdd) const {
  auto any = Bdd::kFalse;
  for (const State& combination : values) any = bdd.either(any, bdd.cube(inputs, combination));
  return any;
}

Describer::Describer(const Model& model, Run run, DescriptionOptions options)
    : model_(model), run_(std::move(run)), options_(options) {}

std::size_t Describer::max_gates() const {
  constexpr std::size_t kGatesPerTerm = 2000;
  return std::clamp<std::size_t>(options_.max_terms, 1000, 250'000) * kGatesPerTerm;
}

Bdd Describer::make_bdd() const {
  std::call_once(ordered_, [&] {
    // The paged store's order keeps the move from its sets cheap. It also decides which prime cover is found,
    // and the order of its terms: another order here changes the printed expressions.
    order_ = order_variables(whole_model(model_).network, true);
    std::reverse(order_.begin(), order_.end());
    const auto& inputs = model_.open_inputs();
    std::stable_partition(order_.begin(), order_.end(),
                          [&](Variable v) { return std::binary_search(inputs.begin(), inputs.end(), v); });
  });
  return {order_, run_, 4 * max_gates()};
}

SetPiece Describer::piece(const StateSet& set, const OutputRules& outputs) const {
  SetPiece piece;
  if (options_.expression) piece.expression = set.to_expression(max_gates());
  if (options_.list == 0) return piece;
  std::vector<State> members;
  set.for_each([&](const State& state) {
    members.push_back(state);
    return members.size() < options_.list;
  });
  std::vector<Variable> free;
  for (const auto& output : outputs) free.push_back(output.first);
  keep_smallest_joined(piece.smallest, members, smallest_values_of(free, model_.size(), options_.list),
                       options_.list);
  return piece;
}

std::pair<Count, SetPiece> Describer::static_piece(const Expression& condition) const {
  const Expression states = condition & model_.admissible();
  if (states.constant_value() == false) return {0, {states, {}}};
  Bdd scratch = make_bdd();
  const auto root = scratch.insert(states);
  return {scratch.count(root), {states, scratch.smallest(root, options_.list, State(model_.size()))}};
}

SetDescription Describer::describe(const SetPiece& piece, const InputCombinations& combinations) const {
  SetAssembly assembly(*this);
  assembly.add(piece, combinations);
  return assembly.finish();
}

void SetAssembly::add(const SetPiece& piece, const InputCombinations& combinations) {
  const std::lock_guard lock(mutex_);
  keep_smallest_joined(smallest_, piece.smallest, combinations.values, describer_.options().list);
  if (!describer_.options().expression || too_large_) return;
  if (!piece.expression) {
    too_large_ = true;
    return;
  }
  if (!bdd_) bdd_ = describer_.make_bdd();
  try {
    const auto where = combinations.insert_into(*bdd_);
    union_ = bdd_->either(union_, bdd_->both(where, bdd_->insert(*piece.expression)));
  } catch (const BddLimit&) {
    too_large_ = true;
    bdd_.reset();
  }
}

SetDescription SetAssembly::finish() {
  SetDescription description{std::nullopt, std::move(smallest_)};
  if (!describer_.options().expression || too_large_) return description;
  if (!bdd_) return {Cover{}, {}};
  try {
    const auto admissible = bdd_->insert(describer_.model().admissible());
    const auto allowed = bdd_->choice(admissible, union_, Bdd::kTrue);
    description.cover = prime_cover(*bdd_, union_, allowed, describer_.options().max_terms);
  } catch (const BddLimit&) {
    too_large_ = true;
  }
  bdd_.reset();
  return description;
}

}  // namespace catchment
