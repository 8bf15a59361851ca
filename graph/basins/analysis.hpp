#pragma once

#include <functional>
#include <vector>

#include "graph/basins/analysis_result.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {

class SliceSolution;

/// Sees each distinct slice while its sets exist, from any thread, to compute more from them. Its results are
/// matched to the analysis afterwards, through Attractor::slice and Attractor::position. After a MemoryError
/// it may see a slice again.
using SliceVisitor = std::function<void(const SlicePart& part, SliceSolution& solution)>;

/// Attractors, basins, and the commitment and phenotype diagrams of all the model's input combinations. The
/// first form leaves one warning if the list of attractors will be too long to read, unless it is a unit of a
/// larger job.
Analysis analyze(const Model& model, const Run& run, const AnalysisOptions& options = {});
Analysis analyze(const SlicePlan& plan, const Run& run, const AnalysisOptions& options,
                 const SliceVisitor& visitor);

/// Leaves that warning, and returns true, if the input combinations or steady states alone are too many. It
/// takes at most a few seconds.
bool warn_of_long_listing(const Model& model, const Run& run);

/// The plan that analyze() uses: it refuses at once a model whose results could not fit in memory.
SlicePlan plan_analysis(const Model& model, const Run& run, const std::vector<Expression>& observed = {});

}  // namespace catchment
