#pragma once

#include <vector>

#include "engine/run/run.hpp"
#include "io/figures/canvas.hpp"

namespace catchment {

/// A graph as boxes and curves. The caller gives the sizes and the ends, and lay_out fills in the rest.
struct Layout {
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    Box label;  ///< Without width if it has none.
    /// A start, and three points for each cubic Bézier piece. It stops kArrowLength short of `to`.
    std::vector<Point> curve;
  };
  std::vector<Box> nodes;
  std::vector<Edge> edges;
  bool sideways = false;
  double width = 0;
  double height = 0;
};

inline constexpr double kArrowLength = 8;

/// Lays out all the graphs with one call of Graphviz. Throws ProgramError.
void lay_out(std::vector<Layout>& graphs, const Run& run);

}  // namespace catchment
