#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/model/reduction.hpp"
#include "engine/run/run.hpp"
#include "engine/search/component_summary.hpp"

namespace catchment {

/// A smaller asynchronous network whose attractors match those that a slice has in some trap space.
struct Remainder {
  Subnetwork network;
  OutputRules outputs;
  State on;  ///< The variables that were left out as constants, and are 1.

  /// Percolates the constants, and leaves out the variables that become outputs.
  void simplify();
  /// The attractors of `network`, without the variables that were left out.
  std::vector<ComponentSummary> attractors(const Run& run) const;
  /// The same, unless a plain search takes longer than candidates usually do.
  std::optional<std::vector<ComponentSummary>> attractors_if_quick(const Run& run) const;
};

/// Visits smaller remainders that together have every attractor of `whole`, some perhaps twice. Returns
/// false, without a visit, if `whole` is small anyway or none are found.
bool for_each_trap_space_with_attractors(const Remainder& whole, const Run& run,
                                         const std::function<void(const Remainder&)>& visit);

}  // namespace catchment
