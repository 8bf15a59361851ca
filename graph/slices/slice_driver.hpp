#pragma once

#include <functional>
#include <vector>

#include "graph/logic/formula.hpp"
#include "graph/slices/slice_plan.hpp"

// The one place that decides how a model's inputs are cut. An input is only a variable that never flips, so
// an analysis that is written for a Slice works for one input combination, for many, or for all.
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
  /// A condition on the open inputs that holds in the combinations to visit.
  Expression relevant = Expression::constant(true);
};

/// A state space that stands for some of a model's input combinations.
struct PartSpace {
  SliceSpace reduced;
  std::vector<StateSet> observed;
  InputCombinations combinations;

  const StateSpace& space() const { return *reduced.space; }
  /// How many of the model's states each state of the space stands for.
  Count weight() const { return reduced.scaled(combinations.values.size()); }
};

/// Gives a constant rule to each variable without influence on what is observed, which makes it an output. A
/// variable that admissibility reads must stay in the space, so it is held at its value instead.
void keep_cone_of_influence(const Model& model, Slice& slice);

/// Calls `visit`, in parallel, for slices that together hold each state of `whole` once. That is
/// whole_model(), perhaps with a narrower admissibility or with rules replaced by constants. The driver keeps
/// one slice for all input combinations, or cuts on a few inputs, or on all of them, and it cuts further
/// where memory runs out. A call that throws MemoryError may thus be repeated, in whole or in parts, and so
/// must add nothing to a sum before it has succeeded.
void for_each_slice(const Model& model, const Run& run, Slice whole, const SlicePlan::Visit& visit);

/// As for_each_slice, for the relevant combinations. Each slice is opened as a space, without the variables
/// that the question can do without.
void for_each_space(const Model& model, const Run& run, const SliceQuestion& question,
                    const std::function<void(const PartSpace&)>& visit);

/// The number of the model's states, which takes a search only under `from`.
Count count_states(const Model& model, const Run& run);

/// The plan for a question whose answer lists every input combination, at `bytes_listed` each.
SlicePlan plan_listing(const Model& model, const Run& run, std::size_t bytes_listed = 0,
                       const std::vector<Expression>& observed = {});

/// The slice of the input combination that holds `state`.
Slice slice_holding(const Model& model, const Run& run, const State& state);

/// The number of admissible input combinations that `from` does not plainly exclude.
Count count_input_combinations(const Model& model, const Run& run);

/// A job is cut into blocks of input combinations, which are solved apart and may be stored. So the choice
/// and order of the inputs, and the order of the blocks, must never change.
using InputBlock = std::vector<Assignment>;
inline constexpr std::size_t kMostCutInputs = 10;

/// Up to kMostCutInputs open inputs, those that most rules read first.
std::vector<Variable> inputs_to_cut(const Model& model);
/// The admissible values of the inputs of `cut`, counted in binary with the first input lowest.
std::vector<InputBlock> blocks_of_cut(const Model& model, const std::vector<Variable>& cut);
/// The model with the block's inputs set.
Model model_of_block(const Model& model, const InputBlock& block);

}  // namespace catchment
