#pragma once

#include "io/report/report.hpp"

// The pieces that build_full_report joins.
namespace catchment {

/// A few sentences on what was found.
std::vector<std::string> report_summary(const AnalysisView& view);

/// Adds a table of groups of attractors to `section`, and a card for each group.
void add_attractor_groups(Report& report, ReportSection& section, const AnalysisView& view,
                          const std::vector<LevelGroup>& columns);

/// Adds a card for each attractor, phenotype and set that the report's sections show.
void add_cards(Report& report, const AnalysisView& view, bool expressions, const Run& run);

}  // namespace catchment
