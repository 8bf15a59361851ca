#pragma once

#include <algorithm>

#include "graph/phenotypes/phenotypes.hpp"
#include "tests/support/equivalence.hpp"
#include "tests/support/random_case.hpp"
#include "tests/support/result_lines.hpp"

namespace catchment::testing {

/// A random model with several inputs and up to three markers, and its phenotypes by the reference solver.
struct PhenotypeCase : RandomCase {
  explicit PhenotypeCase(std::uint64_t seed, std::size_t most_variables = 11)
      : RandomCase(seed, kUpdates.at(seed % 7 < 5 ? 0 : seed % 7 - 4), most_variables, 4),
        options{some_variables(random, model.size(), 3), true, true},
        expected(reference.analysis({.cycle_free = false, .flips = true, .markers = options.markers})),
        phenotype_of(phenotype_of_attractors(*expected.phenotypes)) {}

  /// The phenotypes that a state can reach.
  IndexList fates(Node node) const { return renamed_list(reference.label(node), phenotype_of); }

  PhenotypeOptions options;
  Analysis expected;
  IndexList phenotype_of;
};

inline ResultLines phenotype_lines(const Count& states, Phenotypes phenotypes) {
  for (Phenotypes::Phenotype& phenotype : phenotypes.list) phenotype.attractors.clear();
  return result_lines(Analysis{.states = states, .phenotypes = std::move(phenotypes)});
}

inline ResultLines phenotype_lines(const PhenotypeAnalysis& analysis) {
  return phenotype_lines(analysis.states, analysis.phenotypes);
}

}  // namespace catchment::testing
