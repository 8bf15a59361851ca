#pragma once

#include <optional>
#include <span>
#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/trap_spaces/trap_solver.hpp"

namespace catchment {

/// The smallest subspaces that no transition leaves, sorted by pattern. This needs no state space, except
/// under `from`, where only those with a reachable state are kept.
std::vector<Subspace> minimal_trap_spaces(const Model& model, const Run& run);

/// The largest trap spaces other than the whole space, also called stable motifs, sorted by pattern. The
/// whole space has the values of `set` and `mutate`, and each value of an open Boolean input gives one. Under
/// `from`, only those with a reachable state are kept.
std::vector<Subspace> maximal_trap_spaces(const Model& model, const Run& run);

/// For each attractor of one analysis, the minimal trap space that holds it, if any.
std::vector<std::optional<Subspace>> trap_spaces_around(const Model& model, const Run& run,
                                                        std::span<const Attractor> attractors);

}  // namespace catchment
