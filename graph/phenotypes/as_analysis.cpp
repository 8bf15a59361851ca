#include "graph/phenotypes/as_analysis.hpp"

#include <utility>

namespace catchment {

Analysis as_analysis(PhenotypeAnalysis found, const Regimes& regimes) {
  const PhenotypeOptions& options = found.options;
  found.phenotypes.existence = {std::move(found.exists_under), regimes.phenotype_combinations};
  return {.options = {.basins = options.sets,
                      .cycle_free = false,
                      .flips = options.flips,
                      .markers = options.markers},
          .states = found.states,
          .phenotypes = std::move(found.phenotypes)};
}

PhenotypeAnalysis phenotypes_of(const Model& model, const Analysis& analysis) {
  const AnalysisOptions& options = analysis.options;
  PhenotypeAnalysis found{
      {options.markers, options.basins, options.flips}, analysis.states, analysis.phenotypes.value()};
  if (!analysis.lists_attractors()) {
    found.exists_under = std::exchange(found.phenotypes.existence, std::nullopt)->under;
    return found;
  }
  for (Phenotypes::Phenotype& phenotype : found.phenotypes.list) {
    ExpressionBuilder gates;
    auto any = ExpressionBuilder::kFalse;
    for (const std::uint32_t attractor : std::exchange(phenotype.attractors, {})) {
      auto cube = ExpressionBuilder::kTrue;
      for (const Variable input : model.open_inputs())
        cube = gates.conjunction(cube, gates.literal(input, analysis.attractors[attractor].state[input]));
      any = gates.disjunction(any, cube);
    }
    found.exists_under.push_back(gates.build(any));
  }
  return found;
}

}  // namespace catchment
