#pragma once

#include <vector>

#include "graph/basins/analysis.hpp"

namespace catchment {

struct PhenotypeOptions {
  std::vector<Variable> markers;
  bool sets = true;    ///< False: no diagram, which saves the costliest steps.
  bool flips = false;  ///< Fill in Diagram::Edge::flips.
};

struct PhenotypeAnalysis {
  PhenotypeOptions options;
  Count states;
  /// The lists of attractors are empty, and so is the diagram without `sets`.
  Phenotypes phenotypes;
  /// For each phenotype, the combinations of the open inputs under which it exists. The value at an
  /// inadmissible combination means nothing. The form depends on how the model was solved, and is not for
  /// reading: see regimes.hpp for that.
  std::vector<Expression> exists_under;
};

}  // namespace catchment
