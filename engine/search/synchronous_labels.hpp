#pragma once

#include "engine/search/state_labels.hpp"

namespace catchment {

/// label_states under synchronous update, where label i is the list of attractor i alone.
StateLabels label_synchronous_states(const StateSpace& space);

}  // namespace catchment
