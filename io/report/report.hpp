#pragma once

#include <span>
#include <string>

#include "io/figures/analysis_view.hpp"
#include "io/report/page.hpp"

namespace catchment {

struct ReportOptions {
  std::string model_name;
  std::string command;
  /// The most rows of a table. With more attractors than this, they are also grouped.
  std::size_t top = 200;
  bool expressions = true;
};

struct FullReport {
  Analysis analysis;  ///< As analyze() gives it for the options.
  Report report;
};

/// Analyses the model, and makes its report. Sections that are costly for a model of this size only say how
/// to get them, unless `with` names them: "probabilities", "intervene", "screen", "refine", "cycles" or
/// "all". Such a section that reaches a limit other than the time, and a graph that lacks Graphviz, leave a
/// note and a warning.
FullReport build_full_report(const Model& model, const AnalysisOptions& options, const PhenotypeNames& names,
                             const ReportOptions& contents, std::span<const std::string> with,
                             const Run& run);

}  // namespace catchment
