// The inputs are given values one after another, depth first. Each expression that reads an input is known by
// the id of what is left of it, and giving a value is a table lookup from id to id. So a combination costs
// some nanoseconds, and its list of ids tells which slice it has.
#include "graph/slices/slice_plan.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <unordered_map>

#include "engine/base/errors.hpp"
#include "engine/base/hash.hpp"
#include "engine/model/truth_table.hpp"

namespace catchment {
namespace {

// Expressions with the first inputs replaced, each stored once.
class Residuals {
 public:
  using Id = std::uint32_t;
  static constexpr Id kFalse = 0;

  explicit Residuals(const Run& run) : reservation_(run, "simplifying the rules for each input combination") {
    intern(Expression::constant(false));
  }

  const Expression& operator[](Id id) const { return *expressions_[id]; }

  Id intern(Expression expression) {
    const auto [at, added] = ids_.try_emplace(std::move(expression), static_cast<Id>(expressions_.size()));
    if (added) {
      reservation_.grow(at->first.gates().size_bytes() + 128);
      expressions_.push_back(&at->first);
    }
    return at->second;
  }

  Id with(Id id, Variable input, bool value) {
    const std::uint64_t key = (std::uint64_t{id} << 32U) | (input << 1U) | static_cast<unsigned>(value);
    if (const auto found = cofactors_.find(key); found != cofactors_.end()) return found->second;
    return cofactors_[key] = intern(without_idle_variables((*this)[id].cofactor(input, value)));
  }

 private:
  Reservation reservation_;
  std::unordered_map<Expression, Id, MemberHash> ids_;
  std::vector<const Expression*> expressions_;
  std::unordered_map<std::uint64_t, Id> cofactors_;
};

std::vector<Expression*> expressions_of(Slice& slice) {
  std::vector<Expression*> all{&slice.network.admissible};
  for (Expression& rule : slice.network.rules) all.push_back(&rule);
  for (Expression& expression : slice.observed) all.push_back(&expression);
  if (slice.from) all.push_back(&*slice.from);
  return all;
}

}  // namespace

std::string advice_against_listing() {
  return fmt::format(
      "To cover all input combinations without a list, use {} for the fates and their conditions, or {} for "
      "the number of steady states",
      mention_question("phenotypes"), mention_question("attractors", "count", "true"));
}

struct SlicePlan::Groups {
  using Key = std::vector<Residuals::Id>;
  struct Group {
    const Key* key;
    std::vector<std::uint64_t> values;  // Each combination takes `words` words.
  };

  Groups(const Model& given_model, const Run& given_run, Slice whole, std::vector<Variable> cut)
      : model(given_model),
        run(given_run),
        reservation(run, "the list of input combinations"),
        inputs(std::move(cut)),
        words(inputs.size() / 64 + 1),
        residuals(run),
        base(std::move(whole)),
        fixed_on(model.fixed_on()),
        readers(inputs.size()),
        values(words) {
    std::sort(inputs.begin(), inputs.end());
    const auto depth_of = [&](Variable v) {
      return std::lower_bound(inputs.begin(), inputs.end(), v) - inputs.begin();
    };
    const auto is_input = [&](Variable v) { return std::binary_search(inputs.begin(), inputs.end(), v); };
    remove_variables_if(base.network, is_input);
    const std::vector<Expression*> expressions = expressions_of(base);
    for (std::size_t i = 0; i < expressions.size(); ++i) {
      bool reads_input = false;
      for_each_read(*expressions[i], [&](Variable v) {
        if (is_input(v)) readers[depth_of(v)].push_back(key.size());
        reads_input |= is_input(v);
      });
      if (!reads_input) continue;
      places.push_back(i);
      key.push_back(residuals.intern(*expressions[i]));
    }
  }

  double count(std::size_t depth, Residuals::Id relevant) {
    if (relevant == Residuals::kFalse) return 0;
    if (residuals[relevant].constant_value() || depth == inputs.size())
      return std::exp2(static_cast<double>(inputs.size() - depth));
    const std::uint64_t memo = (depth << 32U) | relevant;
    if (const auto found = counts.find(memo); found != counts.end()) return found->second;
    run.poll();
    const double off = count(depth + 1, residuals.with(relevant, inputs[depth], false));
    return counts[memo] = off + count(depth + 1, residuals.with(relevant, inputs[depth], true));
  }

  void add_combination() {
    const auto [at, added] = group_of.try_emplace(key, groups.size());
    if (added) {
      reservation.grow(key.size() * sizeof(Residuals::Id) + 160);
      groups.push_back({&at->first, {}});
    }
    std::vector<std::uint64_t>& list = groups[at->second].values;
    list.insert(list.end(), values.begin(), values.end());
  }

  void enumerate(std::size_t depth, Residuals::Id relevant) {
    if (relevant == Residuals::kFalse) return;
    if (depth == inputs.size()) return add_combination();
    if (depth + 8 < inputs.size()) run.poll();
    const std::size_t first_saved = saved.size();
    for (const std::size_t place : readers[depth]) saved.push_back(key[place]);
    for (const bool value : {false, true}) {
      for (std::size_t i = 0; i < readers[depth].size(); ++i) {
        key[readers[depth][i]] = residuals.with(saved[first_saved + i], inputs[depth], value);
      }
      enumerate(depth + 1, residuals.with(relevant, inputs[depth], value));
      values[depth / 64] ^= std::uint64_t{1} << (depth % 64);
    }
    for (std::size_t i = 0; i < readers[depth].size(); ++i) key[readers[depth][i]] = saved[first_saved + i];
    saved.resize(first_saved);
  }

  const Model& model;
  Run run;
  Reservation reservation;
  std::vector<Variable> inputs;
  std::size_t words;
  Residuals residuals;
  Slice base;  // It lacks the cut inputs, but still reads them.
  // For each place of a key, the one of expressions_of(base) that it replaces.
  std::vector<std::size_t> places;
  State fixed_on;
  std::unordered_map<Key, std::size_t, SequenceHash> group_of;
  std::vector<Group> groups;

  // The state of the search.
  std::vector<std::vector<std::size_t>> readers;  // For each input, the places of the key that read it.
  std::vector<std::uint64_t> values;
  Key key;
  Key saved;
  std::unordered_map<std::uint64_t, double> counts;
};

SlicePlan::SlicePlan(const Model& model, const Run& run, Slice whole, std::vector<Variable> cut,
                     std::size_t bytes_listed) {
  Expression wanted = whole.network.admissible & whole.from.value_or(Expression::constant(true));
  groups_ = std::make_unique<Groups>(model, run, std::move(whole), std::move(cut));
  const Residuals::Id root = groups_->residuals.intern(std::move(wanted));
  const double combinations = groups_->count(0, root);
  const std::size_t bytes_each =
      std::max(bytes_listed, sizeof(State) + model.size() / 8) + 2 * groups_->words * sizeof(std::uint64_t);
  const double bytes = combinations * static_cast<double>(bytes_each);
  if (combinations > 1024 && bytes > static_cast<double>(run.memory_available())) {
    const std::string example = model.network().name(groups_->inputs.front());
    throw MemoryError(fmt::format(
        "the results for the {:.15g} combinations of {} inputs need {} of memory, over the budget "
        "of {}. Choose input values, for example with {}; each input that is set halves the work{}",
        combinations, groups_->inputs.size(), bytes_text(bytes),
        bytes_text(static_cast<double>(run.memory_budget())), mention("set", example + "=1,*=0"),
        bytes_listed > 0 ? ". " + advice_against_listing() : ""));
  }
  groups_->reservation.grow(static_cast<std::uint64_t>(bytes));
  groups_->enumerate(0, root);
}

SlicePlan::~SlicePlan() = default;
const Model& SlicePlan::model() const { return groups_->model; }
const std::vector<Variable>& SlicePlan::cut() const { return groups_->inputs; }
std::size_t SlicePlan::size() const { return groups_->groups.size(); }
std::size_t SlicePlan::combinations(std::size_t index) const {
  return groups_->groups[index].values.size() / groups_->words;
}

SlicePart SlicePlan::part(std::size_t index) const {
  Slice slice = groups_->base;
  const std::vector<Expression*> expressions = expressions_of(slice);
  const Groups::Key& key = *groups_->groups[index].key;
  for (std::size_t i = 0; i < key.size(); ++i) *expressions[groups_->places[i]] = groups_->residuals[key[i]];
  return {*this, index, std::move(slice)};
}

State SlicePlan::combination(std::size_t index, std::size_t which) const {
  const std::uint64_t* const values = &groups_->groups[index].values[which * groups_->words];
  State state = groups_->fixed_on;
  for (std::size_t i = 0; i < groups_->inputs.size(); ++i)
    state[groups_->inputs[i]] = ((values[i / 64] >> (i % 64)) & 1U) != 0;
  return state;
}

State SlicePlan::combination_of(const State& state) const {
  State values = groups_->fixed_on;
  for (const Variable input : cut()) values[input] = state[input];
  return values;
}

InputCombinations SlicePlan::sorted_combinations(std::size_t index) const {
  // The search gives each input 0 before 1, in the order of their names, so it finds them sorted.
  InputCombinations all{cut(), {}};
  for (std::size_t which = 0; which < combinations(index); ++which)
    all.values.push_back(combination(index, which));
  return all;
}

void SlicePlan::for_each(const Visit& visit) const { for_each(identity_substitution(size()), visit); }

void SlicePlan::for_each(const IndexList& indices, const Visit& visit) const {
  // Steps of the golden ratio spread evenly over the list.
  const std::size_t count = indices.size();
  auto stride = static_cast<std::size_t>(static_cast<double>(count) * 0.618) | 1U;
  while (std::gcd(stride, count) > 1) ++stride;
  groups_->run.for_each_unit(count, kSliceUnit,
                             [&](std::size_t step) { visit(part(indices[step * stride % count])); });
}

InputCombinations SlicePart::combinations() const { return plan.sorted_combinations(index); }

}  // namespace catchment
