#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/cycles/cycles.hpp"

namespace catchment::testing {

/// A solver that stores every transition and follows the definitions, for networks of up to about 16
/// variables. It takes the engine's types for its question and answers, but calls none of its algorithms.
///
/// A state is a number with variable v at bit v. Nodes number the states in the order of their texts.
class ReferenceSolver {
 public:
  using Node = std::uint32_t;
  using Nodes = std::vector<Node>;

  ReferenceSolver(const Network& network, const Conditions& conditions);

  /// How many states exist under the conditions.
  std::size_t size() const { return states_.size(); }
  State state(Node node) const { return State(variables_, states_[node]); }
  bool exists(const State& state) const { return node_of_[state.to_ulong()] != kNoNode; }
  Node node(const State& state) const { return node_of_[state.to_ulong()]; }
  bool holds(const Expression& expression, Node node) const;
  /// A steady state, and no other, is its own successor.
  const Nodes& successors(Node node) const { return successors_[node]; }
  const Nodes& predecessors(Node node) const { return predecessors_[node]; }
  /// The nodes of each attractor, in the order of results.
  const std::vector<Nodes>& attractors() const { return attractors_; }
  /// The attractors that a node can reach.
  const IndexList& label(Node node) const { return labels_[node]; }

  /// EF and AF of `targets`, for each node.
  std::vector<bool> can_reach(const Nodes& targets) const;
  std::vector<bool> must_reach(const Nodes& targets) const;
  /// The nodes grouped by their lists, in the order of results.
  Diagram diagram(const std::vector<IndexList>& lists, bool with_flips) const;

  Analysis analysis(const AnalysisOptions& options = {}) const;
  CycleAnalysis cycles() const;

 private:
  static constexpr Node kNoNode = UINT32_MAX;
  void find_components();
  Attractor summary(const Nodes& nodes) const;
  std::vector<IndexList> lists_reached(const std::vector<Nodes>& targets) const;
  Phenotypes phenotypes(const Analysis& analysis) const;
  Refinement refinement(const Analysis& analysis) const;

  std::size_t variables_;
  std::vector<std::uint32_t> states_;
  Nodes node_of_;
  std::vector<Nodes> successors_;
  std::vector<Nodes> predecessors_;
  std::vector<std::size_t> component_of_;
  std::vector<Nodes> components_;
  std::vector<Nodes> attractors_;
  std::vector<IndexList> labels_;
};

/// The value of `expression` in the state with variable v at bit v of `state`.
bool reference_value(const Expression& expression, std::uint32_t state);

/// The successors of each state that exists under the conditions.
std::map<std::uint32_t, std::vector<std::uint32_t>> reference_transitions(const Network& network,
                                                                          const Conditions& conditions);

}  // namespace catchment::testing
