#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/spaces/state_space.hpp"
#include "graph/logic/formula.hpp"

namespace catchment {

/// The states of `space` that satisfy `formula`, where `atoms[i]` is the set of its atom i.
StateSet accepting_states(const StateSpace& space, const Formula& formula, std::span<const StateSet> atoms);

/// As accepting_states, for each of the nodes `wanted`.
std::vector<StateSet> accepting_states(const StateSpace& space, const Formula& formula,
                                       std::span<const StateSet> atoms,
                                       std::span<const std::uint32_t> wanted);

/// A shortest path from `starts` to `goal` that stays in `within`, or nothing if none has at most `max_steps`
/// steps. Of several, the one with the smallest last state, then the smallest state before that, and so on.
std::optional<std::vector<State>> shortest_path(const StateSpace& space, const StateSet& starts,
                                                const StateSet& within, const StateSet& goal,
                                                std::size_t max_steps);

}  // namespace catchment
