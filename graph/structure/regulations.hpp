#pragma once

#include <vector>

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// The variables as a modeller sees them, by their first bit: a multi-valued variable once, with all its
/// bits, and every other as a group of one.
std::vector<LevelGroup> whole_variables(const Model& model);

/// Raising `source` by one level changes the rule of `target` in some admissible state.
struct Regulation {
  std::uint32_t source;  ///< Positions in whole_variables().
  std::uint32_t target;
  bool activates = false;
  bool inhibits = false;  ///< Both may hold, in different states.
};

/// The regulations, sorted by target and source. Inputs and mutated variables have no regulators.
std::vector<Regulation> find_regulations(const Model& model, const Run& run);

}  // namespace catchment
