#pragma once

#include "engine/base/count.hpp"
#include "engine/model/state.hpp"

namespace catchment {

/// One attractor of a space, in the space's variables.
struct ComponentSummary {
  State smallest;
  State varying;
  Count size;
};

}  // namespace catchment
