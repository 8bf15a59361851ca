#include "io/shards/stored_values.hpp"

#include <set>

#include "io/syntax/option_values.hpp"

namespace catchment {
namespace {

// Sorted, so that the order in which the user gave them does not make another job.
void store_assignments(RecordWriter& record, const std::vector<Assignment>& assignments) {
  std::set<std::pair<Variable, bool>> sorted;
  for (const auto [variable, value] : assignments) sorted.emplace(variable, value);
  record.number(sorted.size());
  for (const auto& [variable, value] : sorted) record.number(variable).number(value ? 1 : 0);
}

std::vector<Assignment> load_assignments(RecordReader& record, std::size_t variables) {
  std::vector<Assignment> assignments(record.length());
  for (Assignment& assignment : assignments) assignment = {record.index(variables), record.flag()};
  return assignments;
}

void store_diagram(RecordWriter& record, const Diagram& diagram) {
  record.number(diagram.sets.size());
  for (const Diagram::Set& set : diagram.sets) record.indices(set.members).count(set.size);
  record.number(diagram.edges.size());
  for (const Diagram::Edge& edge : diagram.edges) record.number(edge.from).number(edge.to).count(edge.border);
}

Diagram load_diagram(RecordReader& record, std::size_t members) {
  Diagram diagram;
  diagram.sets.resize(record.length());
  for (Diagram::Set& set : diagram.sets) set = {record.indices(members, 1), record.count()};
  diagram.edges.resize(record.length());
  for (Diagram::Edge& edge : diagram.edges)
    edge = {record.index(diagram.sets.size()), record.index(diagram.sets.size()), record.count(), {}};
  return diagram;
}

}  // namespace

void store_model(RecordWriter& record, const Model& model) {
  const Conditions& conditions = model.conditions();
  record.number(model.size());
  for (Variable v = 0; v < model.size(); ++v)
    record.text(model.network().name(v)).expression(model.network().rule(v));
  record.text(update_name(conditions.update));
  store_assignments(record, conditions.set);
  store_assignments(record, conditions.mutate);
  record.number(conditions.other_inputs ? 1 : 0);
  if (conditions.other_inputs) record.number(*conditions.other_inputs ? 1 : 0);
  record.number(conditions.from ? 1 : 0);
  if (conditions.from) record.expression(*conditions.from);
}

Model load_model(RecordReader& record) {
  const std::size_t size = record.length();
  std::vector<std::string> names;
  std::vector<Expression> rules;
  for (std::size_t v = 0; v < size; ++v) {
    names.push_back(record.text());
    rules.push_back(record.expression(size));
  }
  Conditions conditions{.update = parse_update(record.text())};
  conditions.set = load_assignments(record, size);
  conditions.mutate = load_assignments(record, size);
  if (record.flag()) conditions.other_inputs = record.flag();
  if (record.flag()) conditions.from = record.expression(size);
  return Model(std::make_shared<const Network>(std::move(names), rules), std::move(conditions));
}

void store_phenotypes(RecordWriter& record, const Phenotypes& phenotypes) {
  record.number(phenotypes.list.size());
  for (const auto& [pattern, attractors] : phenotypes.list) record.text(pattern).indices(attractors);
  store_diagram(record, phenotypes.diagram);
}

Phenotypes load_phenotypes(RecordReader& record, const std::vector<Variable>& markers,
                           std::size_t attractors) {
  Phenotypes phenotypes{markers, {}, {}};
  phenotypes.list.resize(record.length());
  for (auto& phenotype : phenotypes.list) phenotype = {record.text(), record.indices(attractors, 1)};
  phenotypes.diagram = load_diagram(record, phenotypes.list.size());
  return phenotypes;
}

void store_analysis(RecordWriter& record, const Analysis& analysis) {
  record.count(analysis.states).number(analysis.attractors.size());
  for (const Attractor& attractor : analysis.attractors) {
    record.state(attractor.state).state(attractor.varying).count(attractor.size);
    record.count(attractor.weak).count(attractor.strong).count(attractor.cycle_free);
  }
  store_diagram(record, analysis.commitment);
  if (analysis.phenotypes) store_phenotypes(record, *analysis.phenotypes);
  if (analysis.refined) store_diagram(record, analysis.refined->diagram);
}

Analysis load_analysis(RecordReader& record, const Model& model, const AnalysisOptions& options) {
  Analysis analysis{options, record.count()};
  analysis.attractors.resize(record.length());
  for (Attractor& attractor : analysis.attractors) {
    attractor = {record.state(model.size()),
                 record.state(model.size()),
                 record.count(),
                 record.count(),
                 record.count(),
                 record.count()};
  }
  analysis.commitment = load_diagram(record, analysis.attractors.size());
  if (!options.markers.empty())
    analysis.phenotypes = load_phenotypes(record, options.markers, analysis.attractors.size());
  if (options.refine) analysis.refined = {load_diagram(record, analysis.commitment.sets.size()), {}};
  return analysis;
}

void store_phenotype_analysis(RecordWriter& record, const PhenotypeAnalysis& analysis) {
  record.count(analysis.states).number(analysis.phenotypes.list.size());
  for (std::size_t i = 0; i < analysis.phenotypes.list.size(); ++i)
    record.text(analysis.phenotypes.list[i].pattern).expression(analysis.exists_under[i]);
  store_diagram(record, analysis.phenotypes.diagram);
}

PhenotypeAnalysis load_phenotype_analysis(RecordReader& record, const Model& model,
                                          const PhenotypeOptions& options) {
  PhenotypeAnalysis analysis{options, record.count(), {options.markers}};
  analysis.phenotypes.list.resize(record.length());
  for (Phenotypes::Phenotype& phenotype : analysis.phenotypes.list) {
    phenotype.pattern = record.text();
    analysis.exists_under.push_back(record.expression(model.size()));
  }
  analysis.phenotypes.diagram = load_diagram(record, analysis.phenotypes.list.size());
  return analysis;
}

}  // namespace catchment
