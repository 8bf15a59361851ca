#include "graph/trap_spaces/trap_spaces.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "engine/model/satisfiability.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {
namespace {

// The order of patterns as text, in which '*' comes before the digits.
bool subspace_less(const Subspace& a, const Subspace& b) {
  const std::size_t v = ((a.state ^ b.state) | (a.varying ^ b.varying)).find_first();
  return v != State::npos && (a.varying[v] || (!b.varying[v] && b.state[v]));
}

Substitution fixing_of(const Subspace& space) {
  Substitution fixing = identity_substitution(space.state.size());
  for_each_on(~space.varying, [&](Variable v) { fixing[v] = to_constant(space.state[v]); });
  return fixing;
}

// A level whose bits are partly inputs can be held by them: its other bits then have one admissible value.
Subnetwork with_held_levels(Subnetwork network) {
  for (const Variable bit : network.admissible.support()) {
    for (const bool value : {false, true}) {
      if (is_satisfiable(network.admissible.cofactor(bit, !value))) continue;
      network.rules[network.position(bit)] = Expression::constant(value);
    }
  }
  return network;
}

void keep_reachable(const Model& model, const Run& run, std::vector<Subspace>& spaces) {
  SliceQuestion question{{}, Observes::Reachability};
  for (const Subspace& space : spaces) question.observed.push_back(space.condition());
  std::vector<bool> reached(spaces.size());
  std::mutex mutex;
  for_each_space(model, run, question, [&](const PartSpace& slice) {
    const std::lock_guard lock(mutex);
    for (std::size_t i = 0; i < spaces.size(); ++i) reached[i] = reached[i] || !slice.observed[i].empty();
  });
  std::vector<Subspace> kept;
  for (std::size_t i = 0; i < spaces.size(); ++i) {
    if (reached[i]) kept.push_back(std::move(spaces[i]));
  }
  spaces = std::move(kept);
}

// Frees each variable that some state of the subspace can change, until there is none.
Subspace smallest_trap_space_around(const Model& model, Subspace space) {
  for (bool grew = true; grew;) {
    grew = false;
    const Substitution fixing = fixing_of(space);
    for_each_on(~space.varying, [&](Variable v) {
      const Expression changes = model.rule(v).substitute(fixing) ^ Expression::constant(space.state[v]);
      if (!holds_in_an_admissible_state(changes, model.levels().accepted)) return;
      space.varying.set(v);
      grew = true;
    });
  }
  space.state -= space.varying;
  return space;
}

bool is_minimal_trap_space(const Model& model, const Run& run, const Subspace& space) {
  const Substitution fixing = fixing_of(space);
  Subnetwork inside{.model_size = model.size()};
  for_each_on(space.varying, [&](Variable v) {
    inside.variables.push_back(v);
    inside.rules.push_back(model.rule(v).substitute(fixing));
  });
  bool minimal = false;
  for_each_trap_space(inside, model.levels().accepted, TrapSpaceKind::Minimal, run,
                      [&](const Subspace& found) {
                        minimal = found.varying == space.varying;
                        return false;
                      });
  return minimal;
}

constexpr const char* kListingTrapSpaces = "listing the trap spaces";

std::size_t subspace_bytes(const Model& model) { return 2 * sizeof(Subspace) + model.size() / 4; }

std::vector<Subspace> trap_spaces_of(const Model& model, const Run& run, const Subnetwork& network,
                                     TrapSpaceKind kind) {
  // The solver keeps a clause for each space.
  Reservation clauses(run, kListingTrapSpaces);
  std::vector<Subspace> found;
  for_each_trap_space(with_held_levels(network), model.levels().accepted, kind, run,
                      [&](const Subspace& space) {
                        clauses.grow(64 + 16 * model.size());
                        found.push_back(space);
                        return true;
                      });
  return found;
}

std::vector<Subspace> sorted_if_reachable(const Model& model, const Run& run, std::vector<Subspace> spaces) {
  if (model.conditions().from) keep_reachable(model, run, spaces);
  std::sort(spaces.begin(), spaces.end(), subspace_less);
  return spaces;
}

}  // namespace

std::vector<Subspace> minimal_trap_spaces(const Model& model, const Run& run) {
  // Each input combination has at least one.
  const SlicePlan plan = plan_listing(model, run, subspace_bytes(model));
  Reservation reservation(run, kListingTrapSpaces);
  std::vector<Subspace> spaces;
  std::mutex mutex;
  plan.for_each([&](const SlicePart& part) {
    if (!is_satisfiable(part.slice.network.admissible)) return;
    const std::vector<Subspace> found =
        trap_spaces_of(model, run, part.slice.network, TrapSpaceKind::Minimal);
    reservation.grow((found.size() - 1) * plan.combinations(part.index) * subspace_bytes(model));
    const std::lock_guard lock(mutex);
    for (const State& inputs : part.combinations().values) {
      for (const Subspace& space : found) spaces.push_back({space.state | inputs, space.varying});
    }
  });
  return sorted_if_reachable(model, run, std::move(spaces));
}

// A maximal trap space may span many input combinations, so the inputs are never cut.
std::vector<Subspace> maximal_trap_spaces(const Model& model, const Run& run) {
  std::vector<Subspace> spaces =
      trap_spaces_of(model, run, whole_model(model).network, TrapSpaceKind::Maximal);
  const State fixed = model.fixed_on();
  for (Subspace& space : spaces) space.state |= fixed;
  return sorted_if_reachable(model, run, std::move(spaces));
}

std::vector<std::optional<Subspace>> trap_spaces_around(const Model& model, const Run& run,
                                                        std::span<const Attractor> attractors) {
  std::vector<std::optional<Subspace>> spaces(attractors.size());
  // An attractor recurs in each input combination of its slice, and one answer serves them all.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::size_t>> recurrences;
  for (std::size_t i = 0; i < attractors.size(); ++i) {
    if (attractors[i].steady()) {
      spaces[i] = Subspace{attractors[i].state, attractors[i].varying};
    } else {
      recurrences[{attractors[i].slice, attractors[i].position}].push_back(i);
    }
  }
  std::vector<const std::vector<std::size_t>*> groups;
  groups.reserve(recurrences.size());
  for (const auto& group : recurrences) groups.push_back(&group.second);
  run.parallel_for(groups.size(), [&](std::size_t group) {
    run.poll();
    const Attractor& first = attractors[groups[group]->front()];
    const Subspace around = smallest_trap_space_around(model, {first.state, first.varying});
    if (!is_minimal_trap_space(model, run, around)) return;
    for (const std::size_t i : *groups[group])
      spaces[i] = Subspace{attractors[i].state - around.varying, around.varying};
  });
  return spaces;
}

}  // namespace catchment
