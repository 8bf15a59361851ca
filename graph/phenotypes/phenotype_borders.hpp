#pragma once

#include <vector>

#include "graph/phenotypes/phenotypes.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

/// The borders of these `edges` of the phenotype diagram, as expressions of at most `max_terms` terms. The
/// result has an entry for every edge of the diagram. It solves the model again. `analysis` must be this
/// model's, and have sets.
std::vector<SetDescription> describe_phenotype_borders(
    const Model& model, const Run& run, const PhenotypeAnalysis& analysis, const IndexList& edges,
    std::size_t max_terms = DescriptionOptions().max_terms);

}  // namespace catchment
