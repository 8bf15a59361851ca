#pragma once

#include <vector>

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"
#include "graph/diagrams/diagram.hpp"

namespace catchment {

/// The innermost of an attractor's nested sets that holds a state.
enum class BasinDepth : std::uint8_t { Outside, Weak, Strong, CycleFree, Attractor };

/// Every state and transition of a small model, one by one, for drawing. Self-loops are left out.
class TransitionGraph {
 public:
  /// Lists all the model's states, so count them first. Throws LimitError past `max_transitions`.
  TransitionGraph(const Model& model, Run run, std::size_t max_transitions);

  /// By state_less.
  const std::vector<State>& states() const { return states_; }
  const IndexList& successors(std::uint32_t state) const { return successors_[state]; }

  // An attractor is given by any of its states.
  IndexList attractor(const State& member) const { return closure(member, successors_); }
  IndexList weak_basin(const State& member) const { return closure(member, predecessors_); }
  /// For each state.
  std::vector<BasinDepth> basin_depths(const State& member) const;

 private:
  std::uint32_t index_of(const State& state) const;
  IndexList closure(const State& start, const std::vector<IndexList>& neighbours) const;

  Run run_;
  std::vector<State> states_;
  std::vector<IndexList> successors_;
  std::vector<IndexList> predecessors_;
};

}  // namespace catchment
