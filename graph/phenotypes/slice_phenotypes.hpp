#pragma once

#include <functional>
#include <string>
#include <vector>

#include "graph/phenotypes/phenotypes.hpp"
#include "graph/phenotypes/steps.hpp"

namespace catchment {

/// The phenotype sets of one slice, while its space exists.
struct PhenotypeSets {
  /// It has the variables that the sets and the carried expressions depend on.
  const StateSpace& space;
  /// How many of the slice's states each state of the space stands for.
  Count scale;
  std::vector<std::string> patterns;
  std::vector<IndexList> members;  ///< For each set, positions in `patterns`.
  std::vector<StateSet> states;    ///< For each set.
  /// A trap set that holds every set of several phenotypes.
  StateSet contested;
};

/// The slice's observed expressions must be the markers, and then any others that are to be carried into the
/// space of `visit`, which is called only if `options` ask for sets. The conditions of the result read only
/// the inputs that are variables of the slice.
PhenotypeAnalysis find_slice_phenotypes(const Model& model, const Slice& slice, const Run& run,
                                        const PhenotypeOptions& options, PhenotypeSteps& steps,
                                        const std::function<void(const PhenotypeSets&)>& visit);

}  // namespace catchment
