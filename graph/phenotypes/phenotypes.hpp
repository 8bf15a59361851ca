#pragma once

#include <vector>

#include "graph/phenotypes/phenotype_analysis.hpp"

// The phenotypes of all input combinations at once. No attractor and no input combination is listed.
namespace catchment {

/// A LimitError says which step was reached, and what to try.
PhenotypeAnalysis find_phenotypes(const Model& model, const Run& run, const PhenotypeOptions& options);

/// The analysis of a model in which some more inputs were set.
struct PhenotypeBlock {
  std::vector<Assignment> inputs;
  PhenotypeAnalysis analysis;
};

/// Joins the results, with equal options, for disjoint blocks of a model's input combinations into what one
/// run on all of them gives. There must be at least one block.
PhenotypeAnalysis join_phenotypes(const std::vector<PhenotypeBlock>& blocks);

/// The default markers: the variables that no other variable's rule reads, inputs and fixed variables aside.
/// A multi-valued variable counts as one, and gives all its bits. Conditions do not make a variable unread.
std::vector<Variable> unread_variables(const Model& model);

}  // namespace catchment
