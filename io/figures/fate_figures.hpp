#pragma once

#include "graph/control/screen.hpp"
#include "graph/probabilities/probabilities.hpp"
#include "io/figures/analysis_view.hpp"
#include "io/figures/plot_format.hpp"
#include "io/figures/table.hpp"

// The figures and tables of decisions, probabilities and screens.
namespace catchment {

/// Phenotypes if the analysis has them.
inline Sets coarsest_sets(const AnalysisView& view) {
  return view.analysis().phenotypes ? Sets::Phenotype : Sets::Commitment;
}

inline const std::vector<Chance>& chances_of(const Probabilities& found, Sets sets) {
  return sets == Sets::Phenotype ? found.phenotypes : found.attractors;
}

/// A pie of the probabilities, beside that of the phenotype sets or else the commitment sets. The findings
/// must be of the same model and markers.
Figure probability_pies(const AnalysisView& view, const Probabilities& found);
Table probability_table(const AnalysisView& view, const Probabilities& found, Sets sets,
                        const IndexList& rows);

/// A heat map of the mutants with most change, as many as can be read.
Figure screen_figure(const Model& model, const Screen& screen, const PhenotypeNames& names);

/// The bytes of a file: the figure, or as CSV the whole table. That of the decisions is the diagram,
/// and needs an analysis with flips.
std::string decisions_file(const AnalysisView& view, PlotFormat format, const Run& run);
std::string probabilities_file(const AnalysisView& view, const Probabilities& found, PlotFormat format,
                               const Run& run);
std::string screen_file(const Model& model, const Screen& screen, const PhenotypeNames& names,
                        PlotFormat format, const Run& run);

}  // namespace catchment
