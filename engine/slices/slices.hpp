#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/model/model.hpp"
#include "engine/model/reduction.hpp"
#include "engine/spaces/state_space.hpp"

namespace catchment {

/// What is left of a model once its inputs have values. All expressions read only the network's variables.
struct Slice {
  Subnetwork network;
  std::optional<Expression> from;
  /// The expressions that the caller asked to have carried along, such as targets.
  std::vector<Expression> observed;
};

/// The model as one slice, in which the open inputs stay as variables that never change.
Slice whole_model(const Model& model, const std::vector<Expression>& observed = {});

/// What progress calls the units of SlicePlan::for_each.
inline constexpr const char* kSliceUnit = "slices";

/// A model's input combinations, grouped so that those with equal slices are solved once.
class SlicePlan {
 public:
  /// Leaves out the combinations in which `relevant`, admissibility or `from` folds to false; a slice that is
  /// kept may still turn out to have no such state. Throws MemoryError at once if the combinations, at
  /// `bytes_per_combination` each for the caller's results, pass the budget. `model` must outlive the plan.
  SlicePlan(const Model& model, const Run& run, const std::vector<Expression>& observed = {},
            const Expression& relevant = Expression::constant(true), std::size_t bytes_per_combination = 0);
  ~SlicePlan();

  const Model& model() const;
  /// The number of distinct slices.
  std::size_t size() const;
  Slice slice(std::size_t index) const;
  /// How many input combinations have this slice.
  std::size_t combinations(std::size_t index) const;
  /// The values of the inputs and fixed variables in one of them; the slice's own variables are 0.
  State combination(std::size_t index, std::size_t which) const;
  /// Calls `body(index, slice)` for each distinct slice through Run::for_each_unit, in a scattered order so
  /// that early progress is a fair sample.
  void for_each(const std::function<void(std::size_t, const Slice&)>& body) const;

 private:
  struct Groups;
  std::unique_ptr<Groups> groups_;
};

/// A slice's state space, without the outputs that its question does not need.
struct SliceSpace {
  std::unique_ptr<StateSpace> space;
  /// The outputs left out.
  OutputRules outputs;

  /// The number of the slice's states, or transitions, that `count` of the space's stand for.
  Count scaled(const Count& count) const { return count << outputs.size(); }
};

enum class Outputs { Keep, Strip };

/// Whether the shortcuts of reduction.hpp are exact for the network's update, and allowed.
bool may_reduce(const Subnetwork& network, const Run& run);

/// Leaves out of `network`, a copy of the slice's, the outputs that Outputs::Strip would.
OutputRules strip_slice_outputs(const Slice& slice, const Run& run, Subnetwork& network);

/// Makes the space, with all() cut down by `from`. Strip leaves out, under asynchronous update and unless the
/// settings forbid it, the variables that no remaining rule, `from`, or observed expression reads. That is
/// exact for CTL formulas of the remaining variables without EX and AX.
SliceSpace open_slice(const Slice& slice, const Run& run, Outputs outputs);

/// The number of the model's states, which takes a search only under `from`.
Count count_states(const Model& model, const Run& run);

}  // namespace catchment
