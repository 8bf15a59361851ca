#pragma once

#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/symbolic/set_description.hpp"

// Where a network decides: the transitions between commitment sets, or between phenotype sets.
namespace catchment {

/// The flips by falling number of transitions. Ties keep their order.
std::vector<Flip> ranked_flips(std::vector<Flip> flips);

/// The sum of the flips' transitions. Under mixed update, a transition counts once for each of its flips.
Count total_transitions(const std::vector<Flip>& flips);

/// For each of a diagram's `members` attractors or phenotypes, the ranked flips of the transitions after
/// which it can no longer be reached. The diagram must have flips.
std::vector<std::vector<Flip>> losing_flips(const Diagram& diagram, std::size_t members);

/// The borders of these `edges`, of the phenotype diagram if `of_phenotypes` and else of the commitment
/// diagram, as expressions of at most `max_terms` terms. The result has an entry for every edge of the
/// diagram. It solves again the slices that may hold those edges. `analysis` must be this model's.
std::vector<SetDescription> describe_borders(const Model& model, const Run& run, const Analysis& analysis,
                                             bool of_phenotypes, const IndexList& edges,
                                             std::size_t max_terms = DescriptionOptions().max_terms);

}  // namespace catchment
