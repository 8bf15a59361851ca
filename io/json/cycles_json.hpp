#pragma once

#include <ostream>

#include "graph/cycles/cycles.hpp"

namespace catchment {

/// The whole result of the `cycles` command.
void write_cycles_json(std::ostream& out, const Model& model, const CycleAnalysis& result);

}  // namespace catchment
