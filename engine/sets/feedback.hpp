#pragma once

#include <optional>
#include <vector>

#include "engine/model/subnetwork.hpp"

namespace catchment {

/// The cycles of asynchronous transitions that flip no bit outside `moving`, and that flip `pivot` if there
/// is one.
struct CycleFamily {
  State moving;
  std::optional<unsigned> pivot;
};

/// Families such that, from any state on a cycle other than a self-loop, a cycle of one of them can be
/// reached. The smallest come first, and those of at most `few_bits` have no pivot.
std::vector<CycleFamily> cycle_families(const BitNetwork& network, std::size_t few_bits);

}  // namespace catchment
