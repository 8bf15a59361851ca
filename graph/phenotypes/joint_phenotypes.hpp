#pragma once

#include "graph/phenotypes/phenotype_analysis.hpp"
#include "graph/phenotypes/phenotype_sets.hpp"
#include "graph/phenotypes/steps.hpp"

namespace catchment {

/// The phenotypes of an asynchronous slice, whose inputs may be variables. Its observed expressions must be
/// the markers, and then any to carry into the space of `visit`, which may be empty and needs `sets`. The
/// conditions of the result read only the inputs that the slice has.
PhenotypeAnalysis find_joint_phenotypes(const Model& model, const Slice& slice, const Run& run,
                                        const PhenotypeOptions& options, PhenotypeSteps& steps,
                                        const PhenotypeSetsVisitor& visit);

}  // namespace catchment
