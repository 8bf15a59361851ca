#include "graph/basins/analysis_expressions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "engine/spaces/space_factory.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/basins/slice_solution.hpp"
#include "graph/symbolic/set_assembly.hpp"

namespace catchment {
namespace {

bool is_selected(const IndexList& selected, std::size_t index) {
  return std::binary_search(selected.begin(), selected.end(), index);
}

class AnalysisDescriber {
 public:
  AnalysisDescriber(const Model& model, const Run& run, const Analysis& analysis,
                    const DescriptionOptions& options, const ChosenSets& selection)
      : model_(model),
        run_(run),
        analysis_(analysis),
        selection_(selection),
        attractors_(model, run, options),
        basins_(model, run, {options.expression, options.max_terms, 0}),
        with_basins_(options.expression && analysis.options.basins) {}

  AnalysisDescriptions describe() {
    const std::size_t attractors = analysis_.attractors.size();
    result_.attractors.resize(attractors);
    if (with_basins_ && selection_.basins) {
      result_.weak.resize(attractors);
      result_.strong.resize(attractors);
      if (analysis_.options.cycle_free) result_.cycle_free.resize(attractors);
    }
    if (with_basins_) {
      result_.commitment_sets.resize(analysis_.commitment.sets.size());
      if (analysis_.phenotypes) prepare_phenotypes(*analysis_.phenotypes);
    }
    const SlicePlan plan = plan_listing(model_, run_);
    find_needed_inputs(plan);
    plan.for_each([&](const SlicePart& part) {
      SliceSolution solution(part.slice, run_);
      for (const State& inputs : part.combinations().values) {
        if (needed_.contains(inputs)) add_combination(part.slice, solution, {plan.cut(), {inputs}});
      }
    });
    for (auto& [i, assembly] : phenotype_sets_) result_.phenotype_sets[i] = assembly.finish();
    return std::move(result_);
  }

 private:
  void prepare_phenotypes(const Phenotypes& phenotypes) {
    phenotype_of_ = phenotype_of_attractors(phenotypes);
    result_.phenotype_sets.resize(phenotypes.diagram.sets.size());
    for (const std::uint32_t i : selection_.phenotype_sets) phenotype_sets_.try_emplace(i, basins_);
  }

  bool in_selected_phenotype_set(const IndexList& attractors) const {
    return analysis_.phenotypes &&
           phenotype_sets_.contains(
               index_of_set(analysis_.phenotypes->diagram, renamed_list(attractors, phenotype_of_)));
  }

  void find_needed_inputs(const SlicePlan& plan) {
    const auto need = [&](std::size_t attractor) {
      needed_.insert(plan.combination_of(analysis_.attractors[attractor].state));
    };
    for (const std::uint32_t i : selection_.attractors) need(i);
    for (std::size_t i = 0; i < result_.commitment_sets.size(); ++i) {
      const IndexList& members = analysis_.commitment.sets[i].members;
      if (is_selected(selection_.commitment_sets, i) || in_selected_phenotype_set(members)) need(members[0]);
    }
  }

  SetPiece attractor_piece(const Slice& slice, SliceSolution& solution, std::size_t position) const {
    const ComponentSummary& summary = solution.attractors()[position];
    if (summary.size == 1) {
      std::vector<Assignment> values;
      for (const Variable v : slice.network.variables) values.push_back({v, summary.smallest[v]});
      return {Expression::cube(values), {summary.smallest}};
    }
    if (solution.reduced().outputs.empty()) return attractors_.piece(solution.reduced_attractor(position));
    if (attractors_.options().list == 0)
      return {solution.attractor_expression(position, attractors_.max_gates()), {}};
    const auto space = make_space(slice.network, run_);
    return attractors_.piece(space->forward_closure(space->single(summary.smallest)));
  }

  void add_combination(const Slice& slice, SliceSolution& solution, const InputCombinations& combinations) {
    IndexList indices;
    for (const ComponentSummary& summary : solution.attractors())
      indices.push_back(attractor_index(analysis_, summary.smallest | combinations.values[0]));
    for (std::size_t position = 0; position < indices.size(); ++position) {
      run_.poll();
      const std::size_t i = indices[position];
      if (!is_selected(selection_.attractors, i)) continue;
      result_.attractors[i] = attractors_.describe(attractor_piece(slice, solution, position), combinations);
      if (result_.weak.empty()) continue;
      result_.weak[i] = basins_.describe(basins_.piece(solution.weak_basin(position)), combinations);
      result_.strong[i] = basins_.describe(basins_.piece(solution.strong_basin(position)), combinations);
      if (!analysis_.options.cycle_free) continue;
      result_.cycle_free[i] =
          basins_.describe({solution.cycle_free_expression(position, basins_.max_gates()), {}}, combinations);
    }
    if (with_basins_) add_sets(solution.commitment(), indices, combinations);
  }

  void add_sets(const Partition& commitment, const IndexList& indices,
                const InputCombinations& combinations) {
    for (std::size_t c = 0; c < commitment.classes().size(); ++c) {
      run_.poll();
      const std::size_t i =
          index_of_set(analysis_.commitment, renamed_list(commitment.classes()[c].members, indices));
      if (is_selected(selection_.commitment_sets, i))
        result_.commitment_sets[i] = basins_.describe(basins_.piece(commitment.states(c)), combinations);
    }
    if (!analysis_.phenotypes) return;
    const auto sets = commitment.renamed(picked_from(phenotype_of_, indices));
    for (std::size_t c = 0; c < sets->classes().size(); ++c) {
      const std::size_t i = index_of_set(analysis_.phenotypes->diagram, sets->classes()[c].members);
      if (phenotype_sets_.contains(i))
        phenotype_sets_.at(i).add(basins_.piece(sets->states(c)), combinations);
    }
  }

  const Model& model_;
  const Run& run_;
  const Analysis& analysis_;
  const ChosenSets& selection_;
  const Describer attractors_;
  const Describer basins_;  // It lists no states.
  bool with_basins_;
  IndexList phenotype_of_;
  std::set<State> needed_;
  std::map<std::size_t, SetAssembly> phenotype_sets_;
  AnalysisDescriptions result_;
};

}  // namespace

AnalysisDescriptions describe_analysis(const Model& model, const Run& run, const Analysis& analysis,
                                       const DescriptionOptions& options, const ChosenSets& selection) {
  if (!options.any()) return {};
  return AnalysisDescriber(model, run, analysis, options, selection).describe();
}

}  // namespace catchment
