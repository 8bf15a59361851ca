// A mutant needs less than an analysis: no cycle-free basin, no edge between commitment sets, and no basin at
// all in a slice whose attractors share one phenotype.
#include "graph/control/screen.hpp"

#include <algorithm>
#include <map>

#include "engine/base/errors.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/basins/slice_solution.hpp"

namespace catchment {
namespace {

void solve_phenotypes(const Model& model, const Run& run, const std::vector<Variable>& markers,
                      MutantResult& result) {
  if (markers.empty())
    throw InputError("a screen compares phenotypes: name their variables with " + mention("markers", "A,B"));
  Conditions conditions = model.conditions();
  for (const Mutation& mutation : result.mutant)
    conditions.mutate.insert(conditions.mutate.end(), mutation.values.begin(), mutation.values.end());
  const Model mutated(model.shared_network(), std::move(conditions));
  const SlicePlan plan = plan_analysis(mutated, run);
  std::vector<IndexList> local_phenotypes(plan.size());
  std::vector<Diagram> diagrams(plan.size());
  Analysis analysis = analyze(
      plan, run, {.basins = false, .markers = markers}, [&](const SlicePart& part, SliceSolution& solution) {
        const IndexList& local = local_phenotypes[part.index] =
            slice_phenotypes(solution.attractors(), markers);
        if (local.empty()) return;
        const bool alike = *std::max_element(local.begin(), local.end()) == 0;
        diagrams[part.index] =
            alike ? Diagram{{{{0}, solution.states()}}, {}} : solution.diagram(false, &local);
      });
  const IndexList phenotype_of = phenotype_of_attractors(*analysis.phenotypes);
  DiagramSum sum;
  for (const auto& [slice, attractors] : attractors_by_combination(analysis)) {
    run.poll();
    IndexList rename(attractors.size());
    for (std::size_t i = 0; i < attractors.size(); ++i)
      rename[local_phenotypes[slice][i]] = phenotype_of[attractors[i]];
    sum.add(diagrams[slice], rename);
  }
  analysis.phenotypes->diagram = sum.finish();
  result.states = analysis.states;
  result.phenotypes = std::move(*analysis.phenotypes);
}

MutantResult solve_mutant(const Model& model, const Run& run, const Mutant& mutant,
                          const std::vector<Variable>& markers) {
  MutantResult result{mutant};
  try {
    solve_phenotypes(model, run, markers, result);
  } catch (const LimitError& error) {
    result.limit = error.what();
  }
  return result;
}

std::vector<std::string> set_patterns(const Phenotypes& phenotypes, const Diagram::Set& set) {
  std::vector<std::string> patterns;
  for (const std::uint32_t member : set.members) patterns.push_back(phenotypes.list[member].pattern);
  return patterns;
}

std::vector<std::vector<std::string>> occurring_sets(const std::vector<MutantResult>& results) {
  std::map<std::vector<std::string>, std::pair<bool, double>> weight;
  for (const MutantResult& result : results) {
    for (const Diagram::Set& set : result.phenotypes.diagram.sets) {
      auto& [wild, share] = weight[set_patterns(result.phenotypes, set)];
      wild = wild || result.mutant.empty();
      share += set.size.share_of(result.states);
    }
  }
  std::vector<std::vector<std::string>> sets;
  sets.reserve(weight.size());
  for (const auto& entry : weight) sets.push_back(entry.first);
  std::stable_sort(sets.begin(), sets.end(),
                   [&](const auto& a, const auto& b) { return weight[a] > weight[b]; });
  return sets;
}

// What some sets gain, the others lose, so the gains alone are summed. Whole numbers make the result exactly
// 0 where nothing changes.
double change_between(const Screen::Row& wild, const Screen::Row& row) {
  Count gained;
  for (const std::uint32_t column : row.columns) {
    const Count after = row.size(column) * wild.result.states;
    const Count before = wild.size(column) * row.result.states;
    if (after > before) gained += after - before;
  }
  return gained.share_of(wild.result.states * row.result.states);
}

}  // namespace

std::vector<MutantResult> solve_mutants(const Model& model, const Run& run, std::span<const Mutant> mutants,
                                        const std::vector<Variable>& markers, const MutantDone& done) {
  std::vector<MutantResult> results(mutants.size());
  std::vector<std::uint8_t> finished(mutants.size());
  if (run.settings().timeout_seconds == 0) {
    run.for_each_unit(mutants.size(), "mutants", [&](std::size_t i) {
      results[i] = solve_mutant(model, run, mutants[i], markers);
      if (!results[i].solved() && run.threads() > 1) return;  // It is tried again alone.
      finished[i] = 1;
      if (done) done(i, results[i]);
    });
  }
  for (std::size_t i = 0; i < mutants.size(); ++i) {
    if (finished[i] != 0) continue;
    run.restart_clock();
    results[i] = solve_mutant(model, run, mutants[i], markers);
    if (done) done(i, results[i]);
  }
  run.restart_clock();
  return results;
}

Count Screen::Row::size(std::size_t column) const {
  const auto at = std::find(columns.begin(), columns.end(), column);
  return at == columns.end() ? Count() : result.phenotypes.diagram.sets[at - columns.begin()].size;
}

std::size_t Screen::unsolved() const {
  return std::count_if(rows.begin(), rows.end(), [](const Row& row) { return !row.result.solved(); });
}

double Screen::shift(const Row& row, std::size_t column) const {
  const Count after = row.size(column) * wild_type().result.states;
  const Count before = wild_type().size(column) * row.result.states;
  const Count whole = wild_type().result.states * row.result.states;
  return after >= before ? (after - before).share_of(whole) : -(before - after).share_of(whole);
}

Screen rank_mutants(std::vector<MutantResult> results, std::vector<Variable> markers) {
  if (results.empty() || !results.front().mutant.empty())
    throw InputError("a screen must start with the wild type");
  Screen screen{std::move(markers), occurring_sets(results), {}};
  std::map<std::vector<std::string>, std::uint32_t> column_of;
  for (const auto& set : screen.sets) column_of.emplace(set, column_of.size());
  for (MutantResult& result : results) {
    Screen::Row& row = screen.rows.emplace_back(Screen::Row{std::move(result)});
    const Phenotypes& phenotypes = row.result.phenotypes;
    for (const Diagram::Set& set : phenotypes.diagram.sets)
      row.columns.push_back(column_of[set_patterns(phenotypes, set)]);
    if (!row.result.states.is_zero() && !screen.wild_type().result.states.is_zero())
      row.change = change_between(screen.wild_type(), row);
  }
  std::stable_sort(screen.rows.begin() + 1, screen.rows.end(),
                   [](const auto& a, const auto& b) { return a.change > b.change; });
  return screen;
}

}  // namespace catchment
