#pragma once

#include <vector>

#include "graph/basins/analysis_result.hpp"
#include "graph/basins/slice_solution.hpp"

// These match the attractors of one slice to those of the finished analysis.
namespace catchment {

/// The attractors of one input combination of a slice.
struct CombinationAttractors {
  std::size_t slice;
  IndexList attractors;  ///< For each position in the slice's solution, its index in the analysis.

  /// The same indices in the order of attractor_ranks. Positions may change when a slice is solved again, but
  /// ranks do not.
  IndexList by_rank() const;
};

/// The place of each of a slice's attractors in the order of their smallest states.
IndexList attractor_ranks(const std::vector<ComponentSummary>& attractors);

/// Every input combination that has states, by slice.
std::vector<CombinationAttractors> attractors_by_combination(const Analysis& analysis);

/// For each of a slice's attractors its phenotype, numbered from 0 as they first occur.
IndexList slice_phenotypes(const std::vector<ComponentSummary>& attractors,
                           const std::vector<Variable>& markers);

/// The index in `analysis` of the attractor whose smallest state this is.
std::uint32_t attractor_index(const Analysis& analysis, const State& smallest);

/// The sorted indices in `analysis` of attractors of one input combination. `inputs` has that combination's
/// values, and `smallest` each attractor's smallest state in the slice's own variables.
IndexList attractor_indices(const Analysis& analysis, const State& inputs, std::span<const State> smallest);

/// The smallest state of each attractor that a state of the slice can reach.
std::vector<State> attractors_reached(SliceSolution& solution, const State& state);

}  // namespace catchment
