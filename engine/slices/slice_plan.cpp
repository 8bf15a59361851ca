// The inputs are given values one after another, depth first. Each expression that reads an input is known by
// the id of what is left of it, and giving a value is a table lookup from id to id. So a combination costs
// some nanoseconds, and its list of ids tells which slice it has.
#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <unordered_map>

#include "engine/base/errors.hpp"
#include "engine/base/hash.hpp"
#include "engine/model/truth_table.hpp"
#include "engine/slices/slices.hpp"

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

struct SlicePlan::Groups {
  using Key = std::vector<Residuals::Id>;
  struct Group {
    const Key* key;
    std::vector<std::uint64_t> values;  // Of the open inputs, `words` words for each combination.
  };

  Groups(const Model& given_model, const Run& given_run, const std::vector<Expression>& observed)
      : model(given_model),
        run(given_run),
        reservation(run, "the list of input combinations"),
        inputs(model.open_inputs()),
        words(inputs.size() / 64 + 1),
        residuals(run),
        base(whole_model(model, observed)),
        fixed_on(model.fixed_on()),
        readers(inputs.size()),
        values(words) {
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
  const std::vector<Variable>& inputs;
  std::size_t words;
  Residuals residuals;
  Slice base;  // Without the inputs, but still reading them.
  std::vector<std::size_t>
      places;  // For each place of a key, the one of expressions_of(base) that it replaces.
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

SlicePlan::SlicePlan(const Model& model, const Run& run, const std::vector<Expression>& observed,
                     const Expression& relevant, std::size_t bytes_per_combination)
    : groups_(std::make_unique<Groups>(model, run, observed)) {
  const Expression wanted =
      relevant & model.admissible() & model.conditions().from.value_or(Expression::constant(true));
  const Residuals::Id root = groups_->residuals.intern(wanted.substitute(model.fixing()));
  const double combinations = groups_->count(0, root);
  const double bytes =
      combinations * static_cast<double>(bytes_per_combination + 2 * groups_->words * sizeof(std::uint64_t));
  if (combinations > 1024 && bytes > static_cast<double>(run.memory_available())) {
    const std::string example = model.network().name(model.open_inputs().front());
    throw MemoryError(fmt::format(
        "the results for the {:.15g} combinations of {} inputs need {} of memory, over the budget "
        "of {}. Choose input values, for example with {}; each input that is set halves the work",
        combinations, model.open_inputs().size(), bytes_text(bytes),
        bytes_text(static_cast<double>(run.memory_budget())), mention("set", example + "=1,*=0")));
  }
  groups_->reservation.grow(static_cast<std::uint64_t>(bytes));
  groups_->enumerate(0, root);
}

SlicePlan::~SlicePlan() = default;
const Model& SlicePlan::model() const { return groups_->model; }
std::size_t SlicePlan::size() const { return groups_->groups.size(); }
std::size_t SlicePlan::combinations(std::size_t index) const {
  return groups_->groups[index].values.size() / groups_->words;
}

Slice SlicePlan::slice(std::size_t index) const {
  Slice slice = groups_->base;
  const std::vector<Expression*> expressions = expressions_of(slice);
  const Groups::Key& key = *groups_->groups[index].key;
  for (std::size_t i = 0; i < key.size(); ++i) *expressions[groups_->places[i]] = groups_->residuals[key[i]];
  return slice;
}

State SlicePlan::combination(std::size_t index, std::size_t which) const {
  const std::uint64_t* const values = &groups_->groups[index].values[which * groups_->words];
  State state = groups_->fixed_on;
  for (std::size_t i = 0; i < groups_->inputs.size(); ++i)
    state[groups_->inputs[i]] = ((values[i / 64] >> (i % 64)) & 1U) != 0;
  return state;
}

void SlicePlan::for_each(const std::function<void(std::size_t, const Slice&)>& body) const {
  // Steps of the golden ratio spread evenly over the list.
  auto stride = static_cast<std::size_t>(static_cast<double>(size()) * 0.618) | 1U;
  while (std::gcd(stride, size()) > 1) ++stride;
  groups_->run.for_each_unit(size(), kSliceUnit, [&](std::size_t step) {
    const std::size_t index = step * stride % size();
    body(index, slice(index));
  });
}

}  // namespace catchment
