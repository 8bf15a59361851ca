#pragma once

#include <functional>
#include <span>

#include "engine/model/levels.hpp"
#include "engine/model/subnetwork.hpp"
#include "engine/model/subspace.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// A maximal trap space lies in no other but the whole space.
enum class TrapSpaceKind { Minimal, Maximal };

/// Calls `visit` for each trap space of that kind in `network`, in no particular order, until it returns
/// false. Only the states that are admissible for `groups` count. Variables outside the network are 0 and not
/// varying.
void for_each_trap_space(const Subnetwork& network, std::span<const LevelGroup> groups, TrapSpaceKind kind,
                         const Run& run, const std::function<bool(const Subspace&)>& visit);

}  // namespace catchment
