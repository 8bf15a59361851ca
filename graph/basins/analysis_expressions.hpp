#pragma once

#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

/// Descriptions of the sets of an Analysis, in its order. A list is empty if the analysis has no such sets.
struct AnalysisDescriptions {
  std::vector<SetDescription> attractors;
  std::vector<SetDescription> weak;
  std::vector<SetDescription> strong;
  std::vector<SetDescription> cycle_free;
  std::vector<SetDescription> commitment_sets;
  std::vector<SetDescription> phenotype_sets;
};

/// Which attractors and sets to describe.
struct ChosenSets {
  IndexList attractors;
  IndexList commitment_sets;
  IndexList phenotype_sets;
  bool basins = false;  ///< Also the three basins of each of `attractors`.
};

/// Describes the selected sets, and leaves the other descriptions empty. Only attractors get a list of
/// states. It solves again the slices that hold those sets, so the selection and
/// DescriptionOptions::max_terms bound its work. `analysis` must be of this model.
AnalysisDescriptions describe_analysis(const Model& model, const Run& run, const Analysis& analysis,
                                       const DescriptionOptions& options, const ChosenSets& selection);

}  // namespace catchment
