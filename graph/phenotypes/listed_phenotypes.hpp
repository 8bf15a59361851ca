#pragma once

#include "graph/phenotypes/phenotype_analysis.hpp"
#include "graph/phenotypes/phenotype_sets.hpp"
#include "graph/phenotypes/steps.hpp"

namespace catchment {

/// As find_joint_phenotypes, but from the list of the slice's attractors. It serves synchronous and mixed
/// update, whose spaces are small and have no shortcuts.
PhenotypeAnalysis find_listed_phenotypes(const Model& model, const Slice& slice, const Run& run,
                                         const PhenotypeOptions& options, PhenotypeSteps& steps,
                                         const PhenotypeSetsVisitor& visit);

}  // namespace catchment
