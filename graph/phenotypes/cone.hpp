#pragma once

#include <span>
#include <vector>

#include "engine/model/model.hpp"
#include "engine/model/subnetwork.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// The bits that a subnetwork has of one multi-valued variable.
struct FreeLevels {
  std::vector<Variable> bits;
  Expression admissible;   ///< Reads only `bits`.
  std::size_t values = 0;  ///< How many assignments to them are admissible.
};

/// A part of a network that reads nothing outside itself, and has each multi-valued variable whole or not at
/// all. Under asynchronous update the rest changes neither its attractors nor what its states can reach.
struct Cone {
  Subnetwork network;
  State inputs;  ///< The model's open inputs, whether or not the network has them.
  std::vector<FreeLevels> levels;
  /// How many states of the whole network each of its states stands for.
  Count scale = 1;
};

/// The whole of `network`, which must be that of a slice of `model`.
Cone whole_cone(const Model& model, Subnetwork network, const Run& run);

/// The variables of `cone` that have influence on one of `observed`.
Cone cone_of_influence(const Cone& cone, std::span<const Expression> observed);

/// The number of the cone's own admissible states.
Count count_admissible(const Cone& cone);

/// What stands for each of `markers` in the long run. A marker that has no influence on any marker or on
/// `others` follows its rule, so the rule oscillates or has one value just where the marker does.
std::vector<Expression> marker_conditions(const Cone& cone, std::vector<Expression> markers,
                                          std::span<const Expression> others);

}  // namespace catchment
