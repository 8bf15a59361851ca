#pragma once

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

struct CycleAnalysis {
  Analysis analysis;          ///< The states and attractors, without basins.
  Count components;           ///< Every strongly connected component, single states and attractors included.
  Count cycle_count;          ///< How many there would be in `cycles`, without `top`.
  Count cycle_states;         ///< The states in all of those.
  std::vector<Cycle> cycles;  ///< Largest first, and then by state_less.
};

/// The model's strongly connected components, with details of the first `top` cycles.
CycleAnalysis find_cycles(const Model& model, const Run& run, std::size_t top = SIZE_MAX);

}  // namespace catchment
