#pragma once

#include <span>

#include "io/report/report.hpp"

// The report's sections on decisions, probabilities, interventions, mutants, refined sets and cycles.
namespace catchment {

/// Which of the costly ones are worked out.
struct FateSections {
  bool probabilities;
  bool intervene;
  bool screen;
  bool refine;
  bool cycles;
};

/// Those that are cheap for this model, and those that `with` names. Throws InputError.
FateSections choose_sections(const Model& model, std::span<const std::string> with, bool has_markers);

/// The analysis must have flips, and refined sets if those are chosen.
void add_fate_sections(Report& report, const AnalysisView& view, const FateSections& chosen,
                       const ReportOptions& options, const Run& run);

}  // namespace catchment
