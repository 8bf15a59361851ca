#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/search/component_summary.hpp"
#include "engine/search/label_table.hpp"
#include "engine/spaces/state_space.hpp"

namespace catchment {

/// A label for each state of a space: the id of the list of attractors that it can reach.
struct StateLabels {
  static constexpr std::uint32_t kNoState = LabelTable::kNoState;

  Reservation reservation;
  /// The label of each state number of the space's BitNetwork. It is kNoState outside all().
  LabelTable label;
  /// For each label in use, its sorted attractors.
  std::vector<std::vector<std::uint32_t>> lists;
  /// For each label, how many states have it.
  std::vector<std::uint64_t> sizes;
  /// The attractors are in no particular order.
  std::vector<ComponentSummary> attractors;
  /// For each attractor, the size of its cycle-free basin in this space.
  std::vector<std::uint64_t> cycle_free;
};

/// Whether the space is small enough, in variables and in memory, for label_states. A synchronous or mixed
/// space always is, short of a MemoryError.
bool can_label_states(const StateSpace& space);

/// Finds the attractors and the labels state by state, for any update mode, at a cost that does not grow with
/// the number of attractors.
StateLabels label_states(const StateSpace& space);

/// The class of a state, by its number. It must be the same throughout a strongly connected component.
using ClassOfState = std::function<std::uint32_t(std::uint64_t)>;

/// Labels each state of an asynchronous or mixed space with the list of the classes that it can reach, its
/// own included. The result has no attractors.
StateLabels label_classes_reached(const StateSpace& space, ClassOfState class_of);

}  // namespace catchment
