#pragma once

#include <vector>

#include "engine/search/state_labels.hpp"
#include "graph/basins/analysis.hpp"

// Matches what a SliceVisitor computed, by positions in a SliceSolution, to the finished analysis.
namespace catchment {

/// One input combination of a slice.
struct CombinationAttractors {
  std::size_t slice;
  IndexList attractors;  ///< For each position in the slice's solution, its index in the analysis.

  /// The same for each of attractor_ranks, which also holds when the slice is solved again.
  IndexList by_rank() const;
};

/// The place of each of a slice's attractors in the order of their smallest states.
IndexList attractor_ranks(const std::vector<ComponentSummary>& attractors);

/// Every input combination that has states, by slice.
std::vector<CombinationAttractors> attractors_by_combination(const Analysis& analysis);

/// For each of a slice's attractors its phenotype, numbered from 0 as they first occur.
IndexList slice_phenotypes(const std::vector<ComponentSummary>& attractors,
                           const std::vector<Variable>& markers);

}  // namespace catchment
