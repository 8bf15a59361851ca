#pragma once

#include <vector>

#include "engine/base/random.hpp"
#include "graph/basins/slice_solution.hpp"
#include "graph/probabilities/absorption.hpp"
#include "graph/probabilities/state_chooser.hpp"
#include "graph/probabilities/walker.hpp"

namespace catchment {

struct ChainSize {
  double states = 0;
  double transitions = 0;  ///< This is an estimate.
};

/// The size of the chain through this many of a slice's states.
ChainSize chain_size(const Slice& slice, const Count& states);

/// The states of a slice that can reach several attractors, as a Markov chain that starts in those where the
/// slice's first observed expression holds, if it has one. Attractors are numbered by attractor_ranks.
///
/// Under asynchronous update the outputs never change which variable of the rest moves next. So the chain
/// never has them, even where the sets do, and its numbers are the same for all settings.
class UndecidedStates {
 public:
  /// The arguments must outlive it.
  UndecidedStates(const Slice& slice, SliceSolution& solution, Run run);

  /// The slice's start states by the attractors that they can reach, by list_less and without empty sets.
  const std::vector<Diagram::Set>& start_sets() const { return start_sets_; }
  /// How many of the slice's undecided states can be reached from the start. Some start state must be
  /// undecided.
  Count reachable();
  /// The chain's sinks are the strong basins. Some start state must be undecided.
  AbsorbingChain chain();

  /// Call it before walk(). Some start state must be undecided.
  void prepare_walks();
  Walker walker() const { return Walker(*rules_); }
  /// The attractor of a walk from an undecided start state. Several threads may call it at once.
  std::uint32_t walk(Walker& walker, Random& random) const;

 private:
  void find_undecided();
  std::uint32_t attractor_of(const State& decided) const;

  const Slice& slice_;
  SliceSolution& solution_;
  Run run_;
  IndexList ranks_;
  std::vector<Diagram::Set> start_sets_;
  const Partition* partition_ = nullptr;
  std::optional<StepRules> rules_;
  std::optional<StateSet> undecided_;
  std::optional<StateSet> starts_;
  std::optional<StateChooser> chooser_;
};

}  // namespace catchment
