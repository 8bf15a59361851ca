#pragma once

#include <map>
#include <string>
#include <vector>

#include "graph/phenotypes/cone.hpp"

// What the inputs of an asynchronous network settle for good. `order` has the cone's variables, lowest first.
namespace catchment {

/// A variable is live under the input combinations that leave it unsettled, and able to change an unsettled
/// marker. Once the others are settled, the live variables read nothing else that changes.
struct InputPercolation {
  /// For each pattern, the input combinations that settle all the markers to it.
  std::map<std::string, Expression> settled;
  /// The variables that are ever live, and those that they read, which stand still. It admits only the other
  /// input combinations, and the settled values. Under those it has the phenotypes of the whole network.
  Subnetwork rest;
  /// The variables of `rest`, inputs aside, grouped by the combinations under which they are not live.
  std::vector<std::pair<Expression, State>> idle;
};

InputPercolation percolate_inputs(const Cone& cone, std::span<const Expression> markers,
                                  const std::vector<Variable>& order, const Run& run);

/// A trap set that holds every attractor: the states in which each variable that has influence on a marker
/// has its settled value, if it has one.
Expression settled_states(const Cone& cone, std::span<const Expression> markers,
                          const std::vector<Variable>& order, const Run& run);

}  // namespace catchment
