#pragma once

#include "engine/search/state_labels.hpp"
#include "graph/diagrams/partition.hpp"

namespace catchment {

/// The partition whose classes are the labels. Its edges cost one pass over the states, however many classes
/// there are.
std::unique_ptr<Partition> partition_by_labels(const StateSpace& space,
                                               std::shared_ptr<const StateLabels> labels);

/// As refine_partition, in one search of the states. The space must be asynchronous or mixed,
/// can_label_states must hold, and each of its states must have a class.
std::unique_ptr<Partition> refine_by_labels(const StateSpace& space, const Partition& partition);

}  // namespace catchment
