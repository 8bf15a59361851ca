// Synchronous update is a function on states. A step is one pass that evaluates it. A fixpoint follows paths
// in the ImageGraph, where each node is settled once, and takes one step more for the states outside it.

#include "engine/spaces/update_modes.hpp"

#include "engine/explicit/image_graph.hpp"
#include "engine/spaces/flip_counts.hpp"

namespace catchment {
namespace {

class SynchronousSpace final : public StateSpace {
 public:
  SynchronousSpace(Subnetwork network, std::shared_ptr<Store> store)
      : StateSpace(std::move(network), std::move(store)), rules_(bit_network(), run()) {}

  std::vector<State> next_states(const State& state) const override {
    State next = state;
    for (const Variable v : unstable_in(state)) next.flip(v);
    return next == state ? std::vector<State>() : std::vector{next};
  }

  StateSet step(Direction direction, const StateSet& set) const override {
    if (direction == Direction::Forward) return from_bitmap(synchronous_image(rules_, set.to_bitmap()));
    return stepping_into(all(), set.to_bitmap());
  }

  StateSet close(Direction direction, const StateSet& set, const StateSet& within) const override {
    if (set.empty()) return set;
    if (direction == Direction::Backward) return until(within - set, set, false);
    const Bitmap allowed = graph().nodes_of(within.to_bitmap());
    Bitmap reached = graph().no_nodes();
    Poller poller(run());
    graph().nodes_of(synchronous_image(rules_, set.to_bitmap())).for_each([&](Node node) {
      for (; allowed.test(node) && !reached.test(node); node = graph().next(node)) {
        poller.step();
        reached.set(node);
      }
    });
    return set | from_bitmap(graph().states_of(reached));
  }

  StateSet trim(Direction direction, const StateSet& set, const StateSet& held) const override {
    if (direction == Direction::Backward) return until(set - held, set & held, true);
    Bitmap cycles = graph().no_nodes();
    graph().settle(
        nodes_outside(set), [&](Node end) { graph().mark_cycle(end, cycles); }, [](Node, Node) {});
    return close(Direction::Forward, (set & held) | from_bitmap(graph().states_of(cycles)), set);
  }

  std::vector<Flip> flips(const StateSet& from, const StateSet& to) const override {
    const Bitmap targets = to.to_bitmap();
    const auto add = [&](FlipCounts& counts, StateNumber state, StateNumber unstable) {
      if (targets.test(state ^ unstable)) counts.add_transition(state, state ^ unstable);
    };
    return count_flips(rules_, from.to_bitmap(), add).flips(bit_network());
  }

 private:
  using Node = ImageGraph::Node;

  /// The graph may date from before all() shrank, and then has nodes outside it.
  const ImageGraph& graph() const {
    if (!graph_) graph_.emplace(rules_, all().to_bitmap());
    return *graph_;
  }

  Bitmap nodes_outside(const StateSet& set) const {
    Bitmap nodes = graph().nodes_of(set.to_bitmap());
    for (std::uint64_t& word : nodes.words()) word = ~word;
    return nodes;
  }

  StateSet stepping_into(const StateSet& candidates, const Bitmap& targets) const {
    Bitmap result(run(), rules_.bits());
    rules_.scan(candidates.to_bitmap(), [&](StateBatch& batch) {
      batch.for_each([&](StateNumber state, StateNumber unstable) {
        if (targets.test(state ^ unstable)) result.set(state);
      });
    });
    return from_bitmap(result);
  }

  /// `goal`, and the states whose path stays in `path` until it meets `goal` or, if `or_for_ever`, always.
  StateSet until(const StateSet& path, const StateSet& goal, bool or_for_ever) const {
    if (path.empty()) return goal;
    Bitmap accepted = graph().nodes_of(goal.to_bitmap());
    graph().settle(
        nodes_outside(path),
        [&](Node end) {
          if (or_for_ever) accepted.set(end);
        },
        [&](Node node, Node end) {
          if (accepted.test(end)) accepted.set(node);
        });
    return goal | stepping_into(path, graph().states_of(accepted));
  }

  UnstableBits rules_;
  mutable std::optional<ImageGraph> graph_;
};

}  // namespace

std::unique_ptr<StateSpace> make_synchronous_space(Subnetwork network, std::shared_ptr<Store> store) {
  return std::make_unique<SynchronousSpace>(std::move(network), std::move(store));
}

}  // namespace catchment
