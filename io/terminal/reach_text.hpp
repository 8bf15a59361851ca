#pragma once

#include <ostream>

#include "graph/basins/labelling.hpp"
#include "graph/cycles/cycles.hpp"

// Results that say which attractors some states reach. Each ends with the attractors that it names, and cuts
// lists of them after `rows`.
namespace catchment {

void print_cycles(std::ostream& out, const Model& model, const CycleAnalysis& result, std::size_t rows);
void print_labels(std::ostream& out, const Model& model, const Labelling& labelling, std::size_t rows);

}  // namespace catchment
