#pragma once

#include <vector>

#include "graph/phenotypes/cone.hpp"

namespace catchment {

/// The part of the model that decides its phenotypes: the markers' cone under asynchronous update, and else
/// all of it. No setting changes it.
Cone cone_of_markers(const Model& model, const Run& run, const std::vector<Variable>& markers);

/// The variables that are not fixed, topmost first, for decision diagrams whose form reaches a result. It
/// depends on the model and the markers alone, and is close to the orders in which sets are found.
std::vector<Variable> canonical_order(const Model& model, const Run& run,
                                      const std::vector<Variable>& markers);

}  // namespace catchment
