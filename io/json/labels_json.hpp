#pragma once

#include <ostream>

#include "graph/basins/labelling.hpp"

namespace catchment {

/// The whole result of the `label` command.
void write_labels_json(std::ostream& out, const Model& model, const Labelling& labelling);

}  // namespace catchment
