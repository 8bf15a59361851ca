#pragma once

#include <span>
#include <vector>

#include "graph/basins/analysis.hpp"

namespace catchment {

struct Labelling {
  struct Label {
    State state;
    IndexList attractors;  ///< Those that the state can reach.
  };
  Analysis analysis;          ///< The whole model's states and attractors, without basins.
  std::vector<Label> labels;  ///< In the order given.
};

/// Which attractors each of `states` can reach. Throws InputError if one is not among the model's states.
Labelling find_labels(const Model& model, const Run& run, std::span<const State> states);

}  // namespace catchment
