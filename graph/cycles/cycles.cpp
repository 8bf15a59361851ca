// The cycles of each distinct slice, repeated for each of its input combinations. Outputs stay in, since they
// multiply and join components. Only components of two or more states are searched for: each other state is
// a component alone.

#include "graph/cycles/cycles.hpp"

#include <algorithm>
#include <map>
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
  return sizeof(Cycle) + 2 * (32 + cycle.summary.smallest.size() / 8) + cycle.exits->size() * sizeof(Flip);
}

SliceCycles find_slice_cycles(const Slice& slice, SliceSolution& solution, const CycleFinder& finder,
                              const Run& run, std::size_t top) {
  // A state with one successor cannot leave a cycle.
  if (slice.network.update == Update::Synchronous) return {};
  std::set<State> attractors;
  Count attractor_states;
  for (const ComponentSummary& attractor : solution.attractors()) {
    if (attractor.size == 1) continue;
    attractors.insert(attractor.smallest);
    attractor_states += attractor.size;
  }
  // The attractors may be among the first components, so more are asked for. Rounding that number up lets the
  // finder reuse its results for most slices.
  const std::size_t spare = std::min(attractors.size() | 3U, SIZE_MAX - top);
  CycleTally tally = finder.tally(*open_slice(slice, run, Outputs::Keep).space, top + spare);
  SliceCycles cycles{tally.components() - attractors.size(), tally.states() - attractor_states,
                     std::move(tally.sorted())};
  std::erase_if(cycles.first,
                [&](const CyclicComponent& found) { return attractors.contains(found.summary.smallest); });
  cycles.first.resize(std::min(top, cycles.first.size()));

  run.parallel_for(cycles.first.size(), [&](std::size_t i) {
    CyclicComponent& cycle = cycles.first[i];
    if (!cycle.exits) cycle.exits = component_exits(slice.network, cycle.summary, run);
  });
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

/// Merges the ordered lists of all input combinations.
std::vector<Cycle> first_cycles(const SlicePlan& plan, const std::vector<SliceCycles>& slices,
                                const Analysis& analysis, const Run& run, std::size_t top) {
  struct Head {
    ComponentSummary summary;
    const SliceCycles* slice;
    std::size_t position;
    State inputs;
  };
  const auto after = [](const Head& a, const Head& b) { return listed_before(b.summary, a.summary); };
  std::priority_queue<Head, std::vector<Head>, decltype(after)> heads(after);
  const auto offer = [&](const SliceCycles& slice, std::size_t position, const State& inputs) {
    run.poll();
    if (position == slice.first.size()) return;
    const ComponentSummary& summary = slice.first[position].summary;
    heads.push({{summary.smallest | inputs, summary.varying, summary.size}, &slice, position, inputs});
  };
  for (std::size_t index = 0; index < slices.size(); ++index) {
    for (std::size_t which = 0; which < plan.combinations(index); ++which)
      offer(slices[index], 0, plan.combination(index, which));
  }
  Reservation reservation(run, kListingCycles);
  std::vector<Cycle> cycles;
  while (cycles.size() < top && !heads.empty()) {
    const Head head = heads.top();
    heads.pop();
    const CyclicComponent& cycle = head.slice->first[head.position];
    const std::vector<State>& fate = head.slice->fates[head.slice->fate[head.position]];
    reservation.grow(sizeof(Cycle) + cycle_bytes(cycle) + fate.size() * sizeof(std::uint32_t));
    cycles.push_back({head.summary.smallest, head.summary.varying, head.summary.size,
                      attractor_indices(analysis, head.inputs, fate), *cycle.exits});
    offer(*head.slice, head.position + 1, head.inputs);
  }
  return cycles;
}

}  // namespace

CycleAnalysis find_cycles(const Model& model, const Run& run, std::size_t top) {
  const SlicePlan plan = plan_analysis(model, run);
  std::vector<SliceCycles> slices(plan.size());
  Reservation reservation(run, kListingCycles);
  const CycleFinder finder(run);
  const auto visit = [&](const SlicePart& part, SliceSolution& solution) {
    SliceCycles cycles = find_slice_cycles(part.slice, solution, finder, run, top);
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
  result.cycles = first_cycles(plan, slices, result.analysis, run, top);
  return result;
}

}  // namespace catchment
