#pragma once

#include <functional>
#include <vector>

#include "graph/logic/formula.hpp"
#include "graph/symbolic/set_assembly.hpp"

namespace catchment {

/// What a question looks at, which decides the variables that it can do without under asynchronous update.
enum class Observes {
  Reachability,  ///< EF, AG and EU: only the variables that influence the observed ones matter.
  Paths,         ///< Also AF, EG and AU: any feedback loop can delay a path for ever, but outputs cannot.
  Steps,         ///< Also EX and AX: every variable matters.
};

Observes observed_by(const Formula& formula);

struct SliceQuestion {
  std::vector<Expression> observed;
  Observes observes = Observes::Steps;
  /// Of the open inputs: the combinations to visit.
  Expression relevant = Expression::constant(true);
};

/// A state space that stands for some of a model's input combinations.
struct WalkedSlice {
  SliceSpace reduced;
  std::vector<StateSet> observed;
  InputCombinations placement;

  const StateSpace& space() const { return *reduced.space; }
  /// How many of the model's states each state of the space stands for.
  Count weight() const { return reduced.scaled(placement.values.size()); }
};

/// Calls `visit`, in parallel, for spaces that together hold each state of the relevant combinations once. As
/// in Run::for_each_unit, a call that runs out of memory may be repeated.
void walk_slices(const Model& model, const Run& run, const SliceQuestion& question,
                 const std::function<void(const WalkedSlice&)>& visit);

}  // namespace catchment
