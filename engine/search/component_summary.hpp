#pragma once

#include "engine/base/count.hpp"
#include "engine/model/state.hpp"

namespace catchment {

/// What results say of an attractor or another strongly connected component, in its space's variables.
struct ComponentSummary {
  State smallest;
  State varying;
  Count size;
};

}  // namespace catchment
