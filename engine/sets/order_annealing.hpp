#pragma once

#include <vector>

#include "engine/model/subnetwork.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// An order for the paged store, lowest bit first, that is usually better than that of order_variables and
/// takes longer to find. The search starts from `order`, and moves each variable about `sweeps` times. Equal
/// arguments give equal orders, and different seeds give orders that may differ severalfold in speed.
std::vector<Variable> anneal_order(const Subnetwork& network, std::vector<Variable> order, std::size_t sweeps,
                                   std::uint64_t seed, const Run& run);

}  // namespace catchment
