#pragma once

#include "engine/search/cycle_tally.hpp"

namespace catchment {

/// Counts the strongly connected components of two or more states, attractors included, of an asynchronous or
/// mixed space, and keeps the first `top`.
CycleTally tally_cycles(const StateSpace& space, std::size_t top);

/// The transitions that leave a component of an asynchronous network, in the form of StateSpace::flips.
std::vector<Flip> component_exits(const Subnetwork& network, const ComponentSummary& component,
                                  const Run& run);

}  // namespace catchment
