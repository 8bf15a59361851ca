#pragma once

#include "graph/phenotypes/phenotypes.hpp"
#include "graph/phenotypes/regimes.hpp"

namespace catchment {

/// The analysis that lists no attractor, for all that shows phenotypes.
Analysis as_analysis(PhenotypeAnalysis found, const Regimes& regimes);

/// What find_phenotypes would give, from an analysis with phenotypes and basins. It may list attractors or
/// not.
PhenotypeAnalysis phenotypes_of(const Model& model, const Analysis& analysis);

}  // namespace catchment
