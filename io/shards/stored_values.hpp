#pragma once

#include "graph/basins/analysis.hpp"
#include "graph/phenotypes/phenotypes.hpp"
#include "io/shards/record.hpp"

// Models and results as parts of a record. Each reader checks every index, so that damage is refused.
namespace catchment {

void store_model(RecordWriter& record, const Model& model);
Model load_model(RecordReader& record);

void store_phenotypes(RecordWriter& record, const Phenotypes& phenotypes);
Phenotypes load_phenotypes(RecordReader& record, const std::vector<Variable>& markers,
                           std::size_t attractors);

/// Without its options, which the job holds.
void store_analysis(RecordWriter& record, const Analysis& analysis);
Analysis load_analysis(RecordReader& record, const Model& model, const AnalysisOptions& options);

void store_phenotype_analysis(RecordWriter& record, const PhenotypeAnalysis& analysis);
PhenotypeAnalysis load_phenotype_analysis(RecordReader& record, const Model& model,
                                          const PhenotypeOptions& options);

}  // namespace catchment
