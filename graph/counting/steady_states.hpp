#pragma once

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// The number of steady states under all input combinations. It lists none, and needs a state space only if
/// `from` reads a variable that is not an input.
Count count_steady_states(const Model& model, const Run& run);

}  // namespace catchment
