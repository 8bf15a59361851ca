#pragma once

#include <optional>
#include <vector>

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"

namespace catchment {

enum class InterventionStart {
  GivenState,
  SomeStateOfAttractor,   ///< The flips are made at a moment of one's choice.
  EveryStateOfAttractor,  ///< The flips must work at any moment.
};

struct InterventionQuestion {
  /// The state to start from. If the start is an attractor, this is any of its states.
  State state;
  InterventionStart start = InterventionStart::GivenState;
  Expression target;
  bool strong = false;  ///< Land in AG EF target, and not only in EF target.
  /// The variables that may be flipped. If there are none, all may be but the inputs and the mutated ones.
  std::vector<Variable> genes;
};

struct Intervention {
  std::vector<Variable> flips;  ///< Sorted.
  State from;                   ///< The smallest start state for which it works.
};

struct Interventions {
  InterventionQuestion question;
  State varying;  ///< The variables that differ among the start states.
  /// Every smallest set of flips, in the order of their lists. There is none if the basin is out of reach,
  /// and only the empty set if the start lies in it.
  std::vector<Intervention> smallest;

  std::optional<std::size_t> distance() const {
    return smallest.empty() ? std::nullopt : std::optional(smallest.front().flips.size());
  }
};

/// True in this state alone. As a target, a state of an attractor has that attractor's basins.
Expression state_expression(const State& state);

/// The fewest variables to flip, once and together, so as to land on one of the model's states in the
/// target's basin. Only the input combinations that the flips can reach are solved. Throws InputError if the
/// state does not exist or is in no attractor when it should be, or if one of the genes is fixed.
Interventions find_interventions(const Model& model, const Run& run, const InterventionQuestion& question);

}  // namespace catchment
