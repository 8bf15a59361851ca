#include "graph/structure/transition_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "engine/base/errors.hpp"
#include "graph/symbolic/set_bdd.hpp"

namespace catchment {
namespace {

void for_each_state(const StateSet& set, const std::function<void(const State&)>& visit) {
  const std::vector<Variable>& bits = set.store()->network().variables;
  for_each_member(set, {bits.rbegin(), bits.rend()}, visit);
}

}  // namespace

TransitionGraph::TransitionGraph(const Model& model, Run run, std::size_t max_transitions)
    : run_(std::move(run)), plan_(plan_listing(model, run_)) {
  struct Node {
    std::uint32_t slice;
    std::vector<State> next;
  };
  std::map<State, Node, decltype(&state_less)> nodes(&state_less);
  std::size_t transitions = 0;
  std::mutex mutex;
  plan_.for_each([&](const SlicePart& part) {
    const auto space = open_slice(part.slice, run_, Outputs::Keep).space;
    const InputCombinations combinations = part.combinations();
    const std::lock_guard lock(mutex);
    for_each_state(space->all(), [&](const State& state) {
      for (const State& inputs : combinations.values) {
        const auto [at, added] = nodes.try_emplace(
            state | inputs, Node{static_cast<std::uint32_t>(part.index), space->next_states(state | inputs)});
        if (!added || (transitions += at->second.next.size()) <= max_transitions) continue;
        throw LimitError(
            fmt::format("the state transition graph has more than {} transitions, which is too many to show. "
                        "Choose a part of it with {} or {}",
                        max_transitions, mention("from"), mention("set")));
      }
    });
  });
  for (const auto& entry : nodes) states_.push_back(entry.first);
  for (const auto& [state, node] : nodes) {
    run_.poll();
    slice_of_.push_back(node.slice);
    successors_.emplace_back();
    for (const State& next : node.next) successors_.back().push_back(index_of(next));
  }
}

std::uint32_t TransitionGraph::index_of(const State& state) const {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(states_, state, state_less) - states_.begin());
}

const StateSpace& TransitionGraph::space_of(const State& member) const {
  run_.poll();
  const std::uint32_t slice = slice_of_[index_of(member)];
  if (!space_ || open_slice_ != slice)
    space_ = open_slice(plan_.part(slice).slice, run_, Outputs::Keep).space;
  open_slice_ = slice;
  return *space_;
}

IndexList TransitionGraph::indices_of(const StateSet& set, const State& member) const {
  const State inputs = plan_.combination_of(member);
  IndexList indices;
  for_each_state(set, [&](const State& state) { indices.push_back(index_of(state | inputs)); });
  return indices;
}

IndexList TransitionGraph::attractor(const State& member) const {
  const StateSpace& space = space_of(member);
  return indices_of(space.forward_closure(space.single(member)), member);
}

IndexList TransitionGraph::weak_basin(const State& member) const {
  const StateSpace& space = space_of(member);
  return indices_of(space.backward_closure(space.single(member)), member);
}

std::vector<BasinDepth> TransitionGraph::basin_depths(const State& member) const {
  const StateSpace& space = space_of(member);
  std::vector<BasinDepth> depths(states_.size(), BasinDepth::Outside);
  const auto mark = [&](const StateSet& set, BasinDepth depth) {
    for (const std::uint32_t state : indices_of(set, member)) depths[state] = depth;
  };
  const StateSet states = space.forward_closure(space.single(member));
  const StateSet weak = space.backward_closure(states);
  mark(weak, BasinDepth::Weak);
  mark(space.all() - space.backward_closure(space.all() - weak), BasinDepth::Strong);
  mark(space.must_reach(states), BasinDepth::CycleFree);
  mark(states, BasinDepth::Attractor);
  return depths;
}

}  // namespace catchment
