#pragma once

#include <vector>

#include "engine/run/run.hpp"
#include "graph/basins/analysis.hpp"

namespace catchment {

/// What a commitment diagram has for one input combination. No edge joins two parts.
struct DiagramPart {
  IndexList attractors;
  IndexList sets;
  IndexList edges;
};

/// The parts, in the order of their first attractors. Their lists are sorted.
std::vector<DiagramPart> diagram_parts(const Model& model, const Analysis& analysis);

/// Groups the parts that are equal but for their sizes and the numbers of their attractors. Within a group,
/// equal positions in the lists correspond.
std::vector<std::vector<DiagramPart>> group_by_shape(std::vector<DiagramPart> parts, const Analysis& analysis,
                                                     const Run& run);

}  // namespace catchment
