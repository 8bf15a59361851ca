#pragma once

#include <vector>

#include "engine/model/model.hpp"
#include "graph/logic/formula.hpp"

namespace catchment {

/// What the inputs alone tell of a formula. Neither expression reads a fixed variable.
struct InputVerdict {
  /// A condition on the open inputs that holds where the formula needs a state space.
  Expression undecided;
  /// In the other combinations, this holds in exactly the formula's states.
  Expression elsewhere;
};

InputVerdict decide_by_inputs(const Model& model, const Formula& formula);

/// A condition on the open inputs that is true wherever `condition` can be.
Expression inputs_allowing(const Model& model, const Expression& condition);

/// Values that `condition` plainly implies, as a conjunction implies its literals.
std::vector<Assignment> implied_values(const Expression& condition);

}  // namespace catchment
