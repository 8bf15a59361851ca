#pragma once

#include <span>
#include <vector>

#include "engine/model/subnetwork.hpp"

// Ways to leave variables out of a subnetwork under asynchronous update.
namespace catchment {

/// Variables with their rules, each after those that it reads.
using OutputRules = std::vector<std::pair<Variable, Expression>>;

/// Removes from `network`, again and again, the variables that neither a rule, nor admissibility, nor one of
/// `observed` reads. They cannot affect the others, and the attractors with and without them match one to
/// one.
OutputRules strip_outputs(Subnetwork& network, std::span<const Expression> observed);

/// Gives each output the value of its rule. This turns a state of an attractor that was found without the
/// outputs into a state of the whole network's attractor.
void settle_outputs(const OutputRules& outputs, State& state);

/// Removes the variables that `values` maps to constants, and replaces them in the other rules.
void fix_variables(Subnetwork& network, const Substitution& values);

/// Fixes, again and again, each variable whose rule is constant: every attractor has those values. Returns
/// the ones that are on.
State percolate(Subnetwork& network);

/// The states of a subnetwork that differ from one state only in some variables.
struct Restriction {
  /// The rules of the variables that may differ. Transitions that leave the subspace are dropped.
  Subnetwork network;
  /// The values of the fixed variables; the others are 0.
  State values;
  /// Replaces the fixed variables by their values.
  Substitution fixing;

  Restriction(const Subnetwork& whole, const State& member, const State& varying);
};

}  // namespace catchment
