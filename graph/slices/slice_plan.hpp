#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "engine/slices/slices.hpp"
#include "graph/diagrams/index_list.hpp"
#include "graph/symbolic/set_assembly.hpp"

namespace catchment {

/// What progress calls the units of SlicePlan::for_each.
inline constexpr const char* kSliceUnit = "slices";

/// A sentence that names the questions which list no input combination and no attractor.
std::string advice_against_listing();

class SlicePlan;

/// What an analysis is handed: a slice, and the input combinations that it stands for.
struct SlicePart {
  const SlicePlan& plan;
  std::size_t index;  ///< Its place in the plan.
  Slice slice;

  /// The values of the cut inputs that leave this slice. The other inputs are variables of the slice.
  InputCombinations combinations() const;
};

/// A model cut on some of its inputs. The values of those that leave equal slices are grouped, so that each
/// distinct slice is solved once. The functions of slice_driver.hpp choose the cut.
class SlicePlan {
 public:
  using Visit = std::function<void(const SlicePart&)>;

  /// Cuts `whole` on the open inputs of `cut`. It leaves out the combinations in which admissibility or
  /// `from` folds to false; a slice that is kept may still turn out to have no state. A caller that lists
  /// every combination gives the `bytes_listed` for each. Throws MemoryError at once if the combinations pass
  /// the budget. `model` must outlive the plan.
  SlicePlan(const Model& model, const Run& run, Slice whole, std::vector<Variable> cut,
            std::size_t bytes_listed = 0);
  ~SlicePlan();

  const Model& model() const;
  /// The inputs that have values in each slice, sorted.
  const std::vector<Variable>& cut() const;
  /// The number of distinct slices.
  std::size_t size() const;
  SlicePart part(std::size_t index) const;
  /// How many combinations of the cut inputs have this slice.
  std::size_t combinations(std::size_t index) const;
  /// The values of the cut inputs and fixed variables in one of them. The slice's own variables are 0.
  State combination(std::size_t index, std::size_t which) const;
  /// The combination, in the same form, that holds `state`.
  State combination_of(const State& state) const;
  /// All the combinations that have this slice.
  InputCombinations sorted_combinations(std::size_t index) const;

  /// Calls `visit` for each distinct slice through Run::for_each_unit, in a scattered order so that early
  /// progress is a fair sample.
  void for_each(const Visit& visit) const;
  /// Does the same for the slices of `indices` only.
  void for_each(const IndexList& indices, const Visit& visit) const;

 private:
  struct Groups;
  std::unique_ptr<Groups> groups_;
};

}  // namespace catchment
