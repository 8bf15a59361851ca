#include "graph/structure/transition_graph.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/slices/slices.hpp"

namespace catchment {
namespace {

std::vector<State> every_state(const Model& model, const Run& run) {
  std::vector<State> states;
  const SlicePlan plan(model, run);
  for (std::size_t index = 0; index < plan.size(); ++index) {
    open_slice(plan.slice(index), run, Outputs::Keep).space->all().for_each([&](const State& state) {
      for (std::size_t which = 0; which < plan.combinations(index); ++which) {
        states.push_back(state | plan.combination(index, which));
      }
      return true;
    });
  }
  std::sort(states.begin(), states.end(), state_less);
  return states;
}

std::vector<State> next_states(const Model& model, const State& state) {
  std::vector<State> next;
  State all_flipped = state;
  for (Variable v = 0; v < model.size(); ++v) {
    if (model.rule(v).evaluate(state) == state[v]) continue;
    all_flipped.flip(v);
    if (model.update() == Update::Synchronous) continue;
    const std::size_t earlier = model.update() == Update::Mixed ? next.size() : 0;
    for (std::size_t i = 0; i < earlier; ++i) next.push_back(State(next[i]).flip(v));
    next.push_back(State(state).flip(v));
  }
  if (model.update() == Update::Synchronous && all_flipped != state) next.push_back(all_flipped);
  return next;
}

}  // namespace

TransitionGraph::TransitionGraph(const Model& model, Run run, std::size_t max_transitions)
    : run_(std::move(run)),
      states_(every_state(model, run_)),
      successors_(states_.size()),
      predecessors_(states_.size()) {
  std::size_t transitions = 0;
  for (std::uint32_t from = 0; from < states_.size(); ++from) {
    run_.poll();
    for (const State& next : next_states(model, states_[from])) {
      successors_[from].push_back(index_of(next));
      predecessors_[successors_[from].back()].push_back(from);
    }
    transitions += successors_[from].size();
    if (transitions > max_transitions) {
      throw LimitError(
          fmt::format("the state transition graph has more than {} transitions, which is too many to show. "
                      "Choose a part of it with {} or {}",
                      max_transitions, mention("from"), mention("set")));
    }
  }
}

std::uint32_t TransitionGraph::index_of(const State& state) const {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(states_, state, state_less) - states_.begin());
}

IndexList TransitionGraph::closure(const State& start, const std::vector<IndexList>& neighbours) const {
  run_.poll();
  IndexList found{index_of(start)};
  std::vector<bool> seen(states_.size());
  seen[found[0]] = true;
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const std::uint32_t next : neighbours[found[i]]) {
      if (!seen[next]) found.push_back(next);
      seen[next] = true;
    }
  }
  return found;
}

std::vector<BasinDepth> TransitionGraph::basin_depths(const State& member) const {
  std::vector<BasinDepth> depths(states_.size(), BasinDepth::Outside);
  for (const std::uint32_t state : weak_basin(member)) depths[state] = BasinDepth::Strong;
  // A state that can leave the weak basin is not in the strong one.
  IndexList queue;
  for (std::uint32_t state = 0; state < depths.size(); ++state) {
    if (depths[state] == BasinDepth::Outside) queue.push_back(state);
  }
  const auto spread_backwards = [&](BasinDepth depth, auto joins) {
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const std::uint32_t before : predecessors_[queue[i]]) {
        if (depths[before] != BasinDepth::Strong || !joins(before)) continue;
        depths[before] = depth;
        queue.push_back(before);
      }
    }
  };
  spread_backwards(BasinDepth::Weak, [](std::uint32_t) { return true; });
  // A state is in the cycle-free basin once all its successors are.
  queue = attractor(member);
  for (const std::uint32_t state : queue) depths[state] = BasinDepth::Attractor;
  IndexList settled(states_.size());
  spread_backwards(BasinDepth::CycleFree,
                   [&](std::uint32_t state) { return ++settled[state] == successors_[state].size(); });
  return depths;
}

}  // namespace catchment
