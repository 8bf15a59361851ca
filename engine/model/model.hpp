#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/base/count.hpp"
#include "engine/model/levels.hpp"
#include "engine/model/network.hpp"

namespace catchment {

/// The choices that decide which states and transitions exist.
struct Conditions {
  Update update = Update::Asynchronous;
  std::vector<Assignment> set;       ///< Input values.
  std::optional<bool> other_inputs;  ///< The value of every input that `set` and `mutate` leave open.
  std::vector<Assignment> mutate;    ///< Knock-outs and knock-ins.
  std::optional<Expression> from;    ///< Only the states reachable from these.
};

/// A network under conditions: what every analysis takes. Immutable, so threads may share it.
class Model {
 public:
  /// Throws InputError if `set` names a non-input, or if the conditions contradict each other. Fixing a van
  /// Ham bit also fixes the bits that admissibility then decides.
  explicit Model(std::shared_ptr<const Network> network, Conditions conditions = {});

  const Network& network() const { return *network_; }
  const std::shared_ptr<const Network>& shared_network() const { return network_; }
  const Conditions& conditions() const { return conditions_; }
  std::size_t size() const { return network_->size(); }
  Update update() const { return conditions_.update; }
  const Levels& levels() const { return levels_; }

  /// The variables, mutated ones aside, that keep their value in every admissible state.
  const std::vector<Variable>& inputs() const { return inputs_; }
  /// The inputs that the conditions leave open.
  const std::vector<Variable>& open_inputs() const { return open_inputs_; }
  /// The value that the conditions give to `v`, if any.
  std::optional<bool> fixed(Variable v) const;
  /// The state in which just the variables that the conditions fix to 1 are on.
  State fixed_on() const;
  std::vector<Assignment> fixed_assignments() const;
  /// The input combination of `state`: its open inputs and the fixed values, with all other variables off.
  State combination_of(const State& state) const;
  /// Replaces the fixed variables by their values, and leaves the others.
  const Substitution& fixing() const { return fixing_; }
  /// The rule with the fixed variables replaced: a constant for a fixed variable, and itself for an open
  /// input.
  const Expression& rule(Variable v) const { return rules_[v]; }
  /// Admissibility, with the fixed variables replaced.
  const Expression& admissible() const { return admissible_; }
  /// The number of admissible states with the fixed values. It ignores `from`: see count_states.
  Count admissible_count() const;
  /// Whether `state` is admissible and has the fixed values. It ignores `from`.
  bool admits(const State& state) const;

 private:
  void fix(Assignment assignment);

  std::shared_ptr<const Network> network_;
  Conditions conditions_;
  Levels levels_;
  std::vector<Variable> inputs_;
  std::vector<Variable> open_inputs_;
  Substitution fixing_;
  std::vector<Expression> rules_;
  Expression admissible_;
};

}  // namespace catchment
