#pragma once

#include "io/figures/analysis_view.hpp"

// The figures of an analysis that need no graph layout. Each shows the `top` largest of its things, or, for a
// `top` of 0, as many as can be read; its caption says what was left out.
namespace catchment {

/// A bar for each attractor, of its cycle-free, strong and weak basin.
Figure basins_figure(const AnalysisView& view, bool logarithmic, std::size_t top = 0);

Figure strong_pie_figure(const AnalysisView& view, std::size_t top = 0);
Figure set_pie_figure(const AnalysisView& view, Sets sets, std::size_t top = 0);

/// Heat maps of the variables' values in each attractor, and of the markers' in each phenotype.
Figure attractors_figure(const AnalysisView& view, std::size_t top = 0);
Figure markers_figure(const AnalysisView& view, std::size_t top = 0);

}  // namespace catchment
