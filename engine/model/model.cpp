#include "engine/model/model.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/model/truth_table.hpp"

namespace catchment {
namespace {

State variables_that_never_change(const Network& network, const Levels& levels) {
  State inputs(network.size());
  const LevelIndex index(network.size(), levels.accepted);
  for (Variable v = 0; v < network.size(); ++v) {
    const auto gates = network.rule(v).gates();
    const bool reads_itself =
        std::find(gates.begin(), gates.end(), Expression::Gate{Expression::Op::Var, v}) != gates.end();
    if (!reads_itself) continue;
    const Expression changes = network.rule(v) ^ Expression::variable(v);
    inputs[v] = !holds_in_an_admissible_state(changes, index.read_by(changes));
  }
  return inputs;
}

}  // namespace

Model::Model(std::shared_ptr<const Network> network, Conditions conditions)
    : network_(std::move(network)),
      conditions_(std::move(conditions)),
      levels_(find_levels(*network_, conditions_.update)),
      fixing_(identity_substitution(size())) {
  State is_input = variables_that_never_change(*network_, levels_);
  for (const Assignment assignment : conditions_.set) {
    if (!is_input[assignment.variable]) {
      const std::string& name = network_->name(assignment.variable);
      throw InputError(
          fmt::format("{}: '{}' is not an input, since its rule can change it. Only {} can hold it: use {}, "
                      "or {} to start from it",
                      mention("set"), name, mention("mutate"),
                      mention("mutate", fmt::format("{}={:d}", name, assignment.value)),
                      mention("from", (assignment.value ? "" : "!") + name)));
    }
    fix(assignment);
  }
  for (const Assignment assignment : conditions_.mutate) {
    fix(assignment);
    is_input.reset(assignment.variable);
  }
  for_each_on(is_input, [&](Variable v) {
    inputs_.push_back(v);
    if (fixed(v)) return;
    if (conditions_.other_inputs) {
      fix({v, *conditions_.other_inputs});
    } else {
      open_inputs_.push_back(v);
    }
  });
  for (Variable v = 0; v < size(); ++v) {
    const Expression rule = is_input[v] || fixed(v) ? Expression::variable(v) : network_->rule(v);
    rules_.push_back(without_idle_variables(rule.substitute(fixing_)));
  }
  admissible_ = admissible_states(levels_.accepted).substitute(fixing_);
}

void Model::fix(Assignment assignment) {
  std::vector<Variable> decided{assignment.variable};
  for (const LevelGroup& group : levels_.accepted) {
    const auto at = std::find(group.bits.begin(), group.bits.end(), assignment.variable);
    if (at == group.bits.end()) continue;
    decided.insert(decided.end(), assignment.value ? group.bits.begin() : at,
                   assignment.value ? at : group.bits.end());
  }
  for (const Variable v : decided) {
    if (fixed(v) == !assignment.value) {
      throw InputError(
          fmt::format("{1} and {2} ask for both {0}=0 and {0}=1, so no state is left; drop one of them",
                      network_->name(v), mention("set"), mention("mutate")));
    }
    fixing_[v] = to_constant(assignment.value);
  }
}

std::optional<bool> Model::fixed(Variable v) const {
  return fixing_[v] < kToFalse ? std::nullopt : std::optional(fixing_[v] == kToTrue);
}

State Model::fixed_on() const {
  State on(size());
  for (Variable v = 0; v < size(); ++v) on[v] = fixing_[v] == kToTrue;
  return on;
}

std::vector<Assignment> Model::fixed_assignments() const {
  std::vector<Assignment> values;
  for (Variable v = 0; v < size(); ++v) {
    if (const auto value = fixed(v)) values.push_back({v, *value});
  }
  return values;
}

State Model::combination_of(const State& state) const {
  State values = fixed_on();
  for (const Variable input : open_inputs_) values[input] = state[input];
  return values;
}

Count Model::admissible_count() const {
  const auto is_free = [&](Variable v) { return v < kToFalse && !fixed(v); };
  auto plain = static_cast<std::size_t>(std::count_if(fixing_.begin(), fixing_.end(), is_free));
  Count count = 1;
  for (const LevelGroup& group : levels_.accepted) {
    const auto bits = static_cast<std::size_t>(std::count_if(group.bits.begin(), group.bits.end(), is_free));
    count *= bits + 1;
    plain -= bits;
  }
  return count << plain;
}

bool Model::admits(const State& state) const {
  for (Variable v = 0; v < size(); ++v) {
    if (fixed(v) == !state[v]) return false;
  }
  return admissible_.evaluate(state);
}

}  // namespace catchment
