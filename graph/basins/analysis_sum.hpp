#pragma once

#include "graph/basins/analysis.hpp"

namespace catchment {

/// The analysis of a whole model from those of the plan's slices.
Analysis sum_slices(const std::vector<Analysis>& parts, const AnalysisOptions& options, const SlicePlan& plan,
                    const Run& run);

}  // namespace catchment
