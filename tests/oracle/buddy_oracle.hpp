#pragma once

#include <bdd.h>

#include <span>
#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/basins/target_basins.hpp"
#include "graph/logic/formula.hpp"

namespace catchment::testing {

/// A symbolic model checker on BuDDy that answers the CTL queries of Klarner et al. as they are written. It
/// shares no algorithm with the engine: it has no slices, no reductions and no bitmaps. BuDDy's tables are
/// global, so only one thread may use oracles. The model must outlive the oracle.
class BuddyOracle {
 public:
  explicit BuddyOracle(const Model& model);

  /// The model's states. Each set below lies within them.
  const bdd& all() const { return all_; }
  bdd where(const Expression& condition) const { return all_ & function(condition); }
  bdd single(const State& state) const;
  bdd accepting(const Formula& formula) const;
  bdd predecessors(const bdd& set) const;
  bdd successors(const bdd& set) const;

  Count count(const bdd& set) const;
  /// The set must not be empty.
  State smallest(bdd set) const;
  /// The states that are admissible and have the fixed values, reachable from `from` or not.
  const bdd& admitted() const { return admitted_; }
  /// Over all 2^n states.
  bdd function(const Expression& expression) const;

  bdd weak_basin(const bdd& target) const { return until(all_, target); }
  bdd strong_basin(const bdd& target) const { return always(weak_basin(target)); }
  bdd cycle_free_basin(const bdd& target) const { return must_until(all_, target); }
  /// By their smallest states.
  std::vector<bdd> attractors() const;
  /// The commitment sets of `targets` and their edges. `sets`, if given, receives their states.
  Diagram commitment(std::span<const bdd> targets, std::vector<bdd>* sets = nullptr) const;

  /// What catchment::analyze and find_basins give with their default options.
  Analysis analyze() const;
  Basins basins(std::span<const bdd> targets) const;

 private:
  bdd variable(Variable v) const { return bdd_ithvar(2 * level_[v]); }
  bdd flipped(const bdd& set, Variable v) const { return bdd_compose(set, !variable(v), 2 * level_[v]); }
  bdd reachable(const bdd& set) const;
  bdd until(const bdd& within, const bdd& goal) const;
  bdd must_until(const bdd& within, const bdd& goal) const;
  bdd always(const bdd& set) const { return all_ - weak_basin(all_ - set); }

  const Model& model_;
  std::vector<int> level_;
  std::vector<bdd> unstable_;
  bdd steady_;
  bdd admitted_;
  bdd all_;
  // For synchronous and mixed update: the transitions, and a relation that equates both copies of a state.
  bdd transitions_;
  bdd unchanged_;
  bdd now_;
  bdd next_;
};

}  // namespace catchment::testing
