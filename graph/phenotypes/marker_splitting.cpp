// Steady states are split by the markers' values. The states that can reach none of them form a trap set T
// that holds the cyclic attractors. One marker m splits it into T0 = T - EF m, T1 = T - EF !m and
// T* = T - EF (T0 | T1). Each is a trap set, in all of whose attractors m is 0, is 1, or oscillates, and the
// next marker splits those. So no attractor is ever found.
#include "graph/phenotypes/marker_splitting.hpp"

#include <vector>

namespace catchment {
namespace {

using TrapSets = std::map<std::string, StateSet>;

void add_trap_set(TrapSets& sets, const std::string& pattern, const StateSet& states) {
  if (states.empty()) return;
  states.store()->run().poll();
  if (const auto [at, added] = sets.emplace(pattern, states); !added) at->second |= states;
}

StateSet unable_to_reach(const StateSpace& space, const StateSet& target, const StateSet& trap) {
  return trap - space.close(Direction::Backward, target, trap);
}

TrapSets split_steady_states(const TrapSets& sets, const StateSet& on) {
  TrapSets finer;
  for (const auto& [pattern, states] : sets) {
    add_trap_set(finer, pattern + '0', states - on);
    add_trap_set(finer, pattern + '1', states & on);
  }
  return finer;
}

TrapSets split_trap_sets(const StateSpace& space, const TrapSets& sets, const StateSet& on) {
  TrapSets finer;
  for (const auto& [pattern, trap] : sets) {
    const StateSet stays_off = unable_to_reach(space, trap & on, trap);
    const StateSet stays_on = unable_to_reach(space, trap - on, trap);
    add_trap_set(finer, pattern + '0', stays_off);
    add_trap_set(finer, pattern + '1', stays_on);
    add_trap_set(finer, pattern + '*', unable_to_reach(space, stays_off | stays_on, trap));
  }
  return finer;
}

}  // namespace

TrapSets split_by_markers(const StateSpace& space, const StateSet& late, std::span<const Expression> markers,
                          PhenotypeSteps& steps) {
  constexpr std::size_t kBytesPerPhenotype = 512;
  TrapSets steady;
  TrapSets cyclic;
  if (late.empty()) return steady;
  steps.enter(PhenotypeStep::Steady);
  const StateSet steady_states = space.steady_among(late);
  add_trap_set(steady, "", steady_states);
  steps.enter(PhenotypeStep::Transients);
  add_trap_set(cyclic, "", unable_to_reach(space, steady_states, late));
  steps.enter(PhenotypeStep::Oscillations);
  for (const Expression& marker : markers) {
    const Reservation room(space.run(), "the list of phenotypes",
                           3 * (steady.size() + cyclic.size()) * (kBytesPerPhenotype + markers.size()));
    const StateSet on = space.anywhere(marker);
    steady = split_steady_states(steady, on);
    cyclic = split_trap_sets(space, cyclic, on);
  }
  for (const auto& [pattern, trap] : cyclic) add_trap_set(steady, pattern, trap);
  return steady;
}

}  // namespace catchment
