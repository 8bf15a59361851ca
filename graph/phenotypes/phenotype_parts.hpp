#pragma once

#include "graph/phenotypes/phenotype_analysis.hpp"
#include "graph/phenotypes/phenotype_sets.hpp"
#include "graph/symbolic/set_assembly.hpp"

namespace catchment {

/// Sees the sets of each slice, with the slice's form of the carried expressions, from any thread. A call
/// that throws MemoryError may be repeated, in whole or in parts.
using PhenotypePartVisitor = std::function<void(
    const PhenotypeSets& sets, std::span<const Expression> carried, const InputCombinations& combinations)>;

/// As find_phenotypes, for a caller that computes more from the sets while they exist.
PhenotypeAnalysis visit_phenotype_sets(const Model& model, const Run& run, const PhenotypeOptions& options,
                                       const std::vector<Expression>& carried,
                                       const PhenotypePartVisitor& visit);

}  // namespace catchment
