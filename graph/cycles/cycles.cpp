// The cycles of each distinct slice, repeated for each of its input combinations. Outputs stay in, since they
// multiply and join components. Only components of two or more states are searched for: each other state is
// a component alone.

#include "graph/cycles/cycles.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <queue>
#include <set>

#include "engine/search/components.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/basins/slice_solution.hpp"

namespace catchment {
namespace {

constexpr const char* kListingCycles = "listing the cycles";

struct SliceCycles {
  Count count;
  Count states;
  std::vector<CyclicComponent> first;
  std::vector<std::uint32_t> fate;        // For each of `first`, its position in `fates`.
  std::vector<std::vector<State>> fates;  // Each is the attractors that some cycle reaches.
};

std::uint64_t cycle_bytes(const CyclicComponent& cycle) {
  return sizeof(Cycle) + 2 * (32 + cycle.summary.smallest.size() / 8) +
         (cycle.exits ? cycle.exits->size() * sizeof(Flip) : 0);
}

SliceCycles find_slice_cycles(const Slice& slice, SliceSolution& solution, const Run& run, std::size_t top) {
  // A state with one successor cannot leave a cycle.
  if (slice.network.update == Update::Synchronous) return {};
  std::set<State> attractors;
  Count attractor_states;
  for (const ComponentSummary& attractor : solution.attractors()) {
    if (attractor.size == 1) continue;
    attractors.insert(attractor.smallest);
    attractor_states += attractor.size;
  }
  // The attractors may be among the first components, so more are asked for.
  const std::size_t spare = std::min(attractors.size(), SIZE_MAX - top);
  CycleTally tally = tally_cycles(*open_slice(slice, run, Outputs::Keep).space, top + spare);
  SliceCycles cycles{tally.components() - attractors.size(), tally.states() - attractor_states,
                     std::move(tally.sorted())};
  std::erase_if(cycles.first,
                [&](const CyclicComponent& found) { return attractors.contains(found.summary.smallest); });
  cycles.first.resize(std::min(top, cycles.first.size()));

  std::map<std::size_t, std::uint32_t> fate_of_class;
  for (const CyclicComponent& cycle : cycles.first) {
    const State& state = cycle.summary.smallest;
    const auto [entry, is_new] =
        fate_of_class.try_emplace(solution.commitment().class_of(state), cycles.fates.size());
    if (is_new) cycles.fates.push_back(attractors_reached(solution, state));
    cycles.fate.push_back(entry->second);
  }
  return cycles;
}

/// A cycle of a slice, under one of its input combinations.
struct ListedCycle {
  ComponentSummary summary;
  std::size_t slice;
  std::size_t position;
  State inputs;
};

/// Merges the ordered lists of all input combinations.
std::vector<ListedCycle> first_cycles(const SlicePlan& plan, const std::vector<SliceCycles>& slices,
                                      const Run& run, std::size_t top, Reservation& reservation) {
  const auto after = [](const ListedCycle& a, const ListedCycle& b) {
    return listed_before(b.summary, a.summary);
  };
  std::priority_queue<ListedCycle, std::vector<ListedCycle>, decltype(after)> heads(after);
  const auto offer = [&](std::size_t slice, std::size_t position, const State& inputs) {
    run.poll();
    if (position == slices[slice].first.size()) return;
    const ComponentSummary& summary = slices[slice].first[position].summary;
    heads.push({{summary.smallest | inputs, summary.varying, summary.size}, slice, position, inputs});
  };
  for (std::size_t index = 0; index < slices.size(); ++index) {
    for (std::size_t which = 0; which < plan.combinations(index); ++which)
      offer(index, 0, plan.combination(index, which));
  }
  std::vector<ListedCycle> listed;
  while (listed.size() < top && !heads.empty()) {
    reservation.grow(2 * sizeof(ListedCycle) + 3 * (32 + plan.model().size() / 8));
    listed.push_back(heads.top());
    heads.pop();
    offer(listed.back().slice, listed.back().position + 1, listed.back().inputs);
  }
  return listed;
}

/// Exits cost a space each, so they are found only for the cycles that are listed.
void find_exits(const SlicePlan& plan, const std::vector<ListedCycle>& listed,
                std::vector<SliceCycles>& slices, const Run& run, Reservation& reservation) {
  std::map<std::size_t, std::size_t> listed_of_slice;
  for (const ListedCycle& cycle : listed)
    listed_of_slice[cycle.slice] = std::max(listed_of_slice[cycle.slice], cycle.position + 1);
  for (const auto& entry : listed_of_slice) {
    const Subnetwork network = plan.part(entry.first).slice.network;
    run.parallel_for(entry.second, [&](std::size_t position) {
      CyclicComponent& cycle = slices[entry.first].first[position];
      if (cycle.exits) return;
      cycle.exits = component_exits(network, cycle.summary, run);
      reservation.grow(cycle.exits->size() * sizeof(Flip));
    });
  }
}

/// The edges that leave `nodes`, which are all the listed cycles of one input combination.
void add_cycle_edges(const StateSpace& space, const CycleAnalysis& result,
                     const std::vector<std::size_t>& nodes, std::vector<CycleEdge>& edges) {
  std::vector<StateSet> members;
  StateSet in_listed = space.none();
  for (const std::size_t node : nodes) {
    const Cycle& cycle = result.cycles[node];
    std::vector<Assignment> constant;
    for (const Variable v : space.network().variables) {
      if (!cycle.varying[v]) constant.push_back({v, cycle.state[v]});
    }
    const StateSet pivot = space.single(cycle.state);
    members.push_back(
        space.backward_closure(pivot, space.forward_closure(pivot, space.where(Expression::cube(constant)))));
    in_listed |= members.back();
  }
  const StateSet unlisted = space.all() - in_listed;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const StateSet reached = space.forward_closure(members[i], unlisted);
    for (StateSet entered = space.successors(reached) - reached; !entered.empty();) {
      space.run().poll();
      const State state = entered.any();
      const auto target =
          std::ranges::find_if(members, [&](const StateSet& set) { return set.contains(state); });
      edges.push_back({nodes[i], nodes[target - members.begin()]});
      entered -= *target;
    }
    // A path that enters an attractor reaches all of it, and nothing else.
    for (const std::uint32_t attractor : result.cycles[nodes[i]].attractors) {
      if (reached.contains(result.analysis.attractors[attractor].state))
        edges.push_back({nodes[i], result.cycles.size() + attractor});
    }
  }
}

std::vector<CycleEdge> cycle_edges(const SlicePlan& plan, const std::vector<ListedCycle>& listed,
                                   const CycleAnalysis& result, const Run& run) {
  // Combinations that share a slice may have different cycles listed, and so different edges.
  std::map<std::size_t, std::map<State, std::vector<std::size_t>>> nodes_of_slice;
  for (std::size_t node = 0; node < listed.size(); ++node)
    nodes_of_slice[listed[node].slice][listed[node].inputs].push_back(node);
  IndexList indices;
  for (const auto& entry : nodes_of_slice) indices.push_back(entry.first);
  Reservation reservation(run, "the graph of the cycles");
  std::mutex mutex;
  std::vector<CycleEdge> edges;
  plan.for_each(indices, [&](const SlicePart& part) {
    const SliceSpace opened = open_slice(part.slice, run, Outputs::Keep);
    std::vector<CycleEdge> found;
    for (const auto& entry : nodes_of_slice.at(part.index))
      add_cycle_edges(*opened.space, result, entry.second, found);
    reservation.grow(2 * found.size() * sizeof(CycleEdge));
    const std::lock_guard lock(mutex);
    edges.insert(edges.end(), found.begin(), found.end());
  });
  std::sort(edges.begin(), edges.end());
  return edges;
}

}  // namespace

CycleAnalysis find_cycles(const Model& model, const Run& run, std::size_t top, bool with_graph) {
  const SlicePlan plan = plan_analysis(model, run);
  std::vector<SliceCycles> slices(plan.size());
  Reservation reservation(run, kListingCycles);
  const auto visit = [&](const SlicePart& part, SliceSolution& solution) {
    SliceCycles cycles = find_slice_cycles(part.slice, solution, run, top);
    std::uint64_t bytes = 0;
    for (const CyclicComponent& cycle : cycles.first) bytes += cycle_bytes(cycle);
    reservation.grow(bytes);
    slices[part.index] = std::move(cycles);
  };
  CycleAnalysis result{analyze(plan, run, {.basins = false, .cycle_free = false}, visit)};
  for (std::size_t index = 0; index < slices.size(); ++index) {
    result.cycle_count += slices[index].count * plan.combinations(index);
    result.cycle_states += slices[index].states * plan.combinations(index);
  }
  result.components = result.analysis.states - result.cycle_states + result.cycle_count;
  for (const Attractor& attractor : result.analysis.attractors) result.components -= attractor.size - 1;
  const std::vector<ListedCycle> listed = first_cycles(plan, slices, run, top, reservation);
  find_exits(plan, listed, slices, run, reservation);
  for (const auto& [summary, index, position, inputs] : listed) {
    run.poll();
    const SliceCycles& slice = slices[index];
    const std::vector<State>& fate = slice.fates[slice.fate[position]];
    reservation.grow(sizeof(Cycle) + cycle_bytes(slice.first[position]) +
                     fate.size() * sizeof(std::uint32_t));
    result.cycles.push_back({summary.smallest, summary.varying, summary.size,
                             attractor_indices(result.analysis, inputs, fate), *slice.first[position].exits});
  }
  if (with_graph) result.edges = cycle_edges(plan, listed, result, run);
  return result;
}

}  // namespace catchment
