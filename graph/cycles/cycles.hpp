#pragma once

#include <optional>
#include <vector>

#include "graph/basins/analysis.hpp"

namespace catchment {

/// A strongly connected component of two or more states that can be left.
struct Cycle {
  State state;    ///< Its smallest state.
  State varying;  ///< The variables that take both values in it.
  Count size;
  IndexList attractors;     ///< Those that it reaches.
  std::vector<Flip> exits;  ///< The transitions that leave it.

  std::string pattern() const { return pattern_text(state, varying); }
};

/// A path from one node to another that meets no third. The nodes are the listed cycles and then the
/// attractors, numbered on.
struct CycleEdge {
  std::size_t from;
  std::size_t to;
  bool operator==(const CycleEdge&) const = default;
  bool operator<(const CycleEdge& other) const {
    return from != other.from ? from < other.from : to < other.to;
  }
};

struct CycleAnalysis {
  Analysis analysis;          ///< The states and attractors, without basins.
  Count components;           ///< Every strongly connected component, single states and attractors included.
  Count cycle_count;          ///< How many there would be in `cycles`, without `top`.
  Count cycle_states;         ///< The states in all of those.
  std::vector<Cycle> cycles;  ///< Largest first, and then by state_less.
  std::optional<std::vector<CycleEdge>> edges;  ///< Sorted. Set if the graph was asked for.
};

/// The model's strongly connected components, with details of the first `top` cycles and perhaps their graph.
CycleAnalysis find_cycles(const Model& model, const Run& run, std::size_t top = SIZE_MAX,
                          bool with_graph = false);

}  // namespace catchment
