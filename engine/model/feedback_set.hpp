#pragma once

#include "engine/model/subnetwork.hpp"

namespace catchment {

enum class Loops { Negative, All };

/// Variables that meet every such loop of the regulatory graph. The set is small, but not the smallest. The
/// values of a set that meets all loops tell the steady states apart.
State feedback_set(const Subnetwork& network, Loops loops);

}  // namespace catchment
