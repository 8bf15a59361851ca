#include "graph/phenotypes/listed_phenotypes.hpp"

#include <algorithm>
#include <map>

#include "graph/basins/slice_solution.hpp"
#include "graph/symbolic/set_bdd.hpp"

namespace catchment {
namespace {

// Each marker is a variable of the slice, or a constant.
std::string pattern_of_markers(const ComponentSummary& attractor, std::span<const Expression> markers) {
  std::string pattern;
  for (const Expression& marker : markers) {
    const bool oscillates = !marker.constant_value() && attractor.varying[marker.support().front()];
    pattern += oscillates ? '*' : static_cast<char>('0' + marker.evaluate(attractor.smallest));
  }
  return pattern;
}

void visit_listed_sets(SliceSolution& solution, const Phenotypes& phenotypes, const IndexList& phenotype_of,
                       const PhenotypeSetsVisitor& visit) {
  const auto partition = solution.commitment().renamed(phenotype_of);
  const StateSpace& space = *solution.reduced().space;
  PhenotypeSets sets{space, 1, {}, {}, {}, space.all()};
  for (const auto& phenotype : phenotypes.list) sets.patterns.push_back(phenotype.pattern);
  for (std::size_t i = 0; i < partition->classes().size(); ++i) {
    sets.members.push_back(partition->classes()[i].members);
    sets.states.push_back(partition->states(i));
  }
  visit(sets);
}

}  // namespace

PhenotypeAnalysis find_listed_phenotypes(const Model& model, const Slice& slice, const Run& run,
                                         const PhenotypeOptions& options, PhenotypeSteps& steps,
                                         const PhenotypeSetsVisitor& visit) {
  steps.enter(PhenotypeStep::Attractors);
  SliceSolution solution(slice, run);
  const std::vector<ComponentSummary>& attractors = solution.attractors();
  PhenotypeAnalysis result{options, solution.states()};
  std::map<std::string, IndexList> groups;
  for (std::uint32_t i = 0; i < attractors.size(); ++i)
    groups[pattern_of_markers(attractors[i], {slice.observed.data(), options.markers.size()})].push_back(i);

  std::vector<Variable> inputs;
  std::ranges::set_intersection(model.open_inputs(), slice.network.variables, std::back_inserter(inputs));
  Bdd bdd = unlimited_bdd(inputs, run);
  IndexList phenotype_of(attractors.size());
  for (const auto& [pattern, members] : groups) {
    Bdd::Node under = Bdd::kFalse;
    for (const std::uint32_t i : members) {
      phenotype_of[i] = result.exists_under.size();
      under = bdd.either(under, bdd.cube(inputs, attractors[i].smallest));
    }
    result.phenotypes.list.push_back({pattern, {}});
    result.exists_under.push_back(bdd.to_expression(under));
  }
  if (!options.sets || attractors.empty()) return result;
  steps.enter(PhenotypeStep::Basins);
  result.phenotypes.diagram = solution.diagram(options.flips, &phenotype_of);
  if (visit) visit_listed_sets(solution, result.phenotypes, phenotype_of, visit);
  return result;
}

}  // namespace catchment
