#pragma once

#include <vector>

#include "graph/diagrams/diagram.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {

/// The innermost of an attractor's nested sets that holds a state.
enum class BasinDepth : std::uint8_t { Outside, Weak, Strong, CycleFree, Attractor };

/// Every state and transition of a small model, one by one, for drawing. Self-loops are left out.
class TransitionGraph {
 public:
  /// Lists all the model's states, so count them first. Throws LimitError past `max_transitions`. `model`
  /// must outlive the graph, which serves one thread at a time.
  TransitionGraph(const Model& model, Run run, std::size_t max_transitions);

  /// The states, sorted by state_less.
  const std::vector<State>& states() const { return states_; }
  const IndexList& successors(std::uint32_t state) const { return successors_[state]; }

  // An attractor is given by any of its states.
  IndexList weak_basin(const State& member) const;
  /// The depth of each state.
  std::vector<BasinDepth> basin_depths(const State& member) const;
  IndexList attractor(const State& member) const;

 private:
  std::uint32_t index_of(const State& state) const;
  /// The space of the input combination that holds `member`.
  const StateSpace& space_of(const State& member) const;
  /// The indices of the states of `set`, which lies in that combination.
  IndexList indices_of(const StateSet& set, const State& member) const;

  Run run_;
  SlicePlan plan_;
  std::vector<State> states_;
  std::vector<IndexList> successors_;
  IndexList slice_of_;  // For each state, the index of its slice in the plan.
  // The space that was last used is kept, since a slice may have thousands of attractors.
  mutable std::unique_ptr<StateSpace> space_;
  mutable std::uint32_t open_slice_ = 0;
};

}  // namespace catchment
