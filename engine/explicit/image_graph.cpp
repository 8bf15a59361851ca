#include "engine/explicit/image_graph.hpp"

#include "engine/explicit/ranks.hpp"

namespace catchment {

Bitmap synchronous_image(const UnstableBits& rules, const Bitmap& states) {
  Bitmap image(rules.run(), rules.bits());
  std::uint64_t* const words = image.words().data();
  rules.scan(states, [words](StateBatch& batch) {
    const auto address = [words](StateNumber next) { return words + next / 64; };
    batch.for_each_step(address, [words](StateNumber /*state*/, StateNumber next) {
      const std::atomic_ref<std::uint64_t> word(words[next / 64]);
      const std::uint64_t bit = std::uint64_t{1} << (next % 64);
      // Most successors are known already, and reading is much cheaper than an atomic write.
      if ((word.load(std::memory_order_relaxed) & bit) == 0) word.fetch_or(bit, std::memory_order_relaxed);
    });
  });
  return image;
}

ImageGraph::ImageGraph(const UnstableBits& rules, const Bitmap& states)
    : run_(rules.run()), bits_(rules.bits()), image_(synchronous_image(rules, states)), next_(run_, "") {
  const Ranks node_of(run_, image_);
  next_ = ReservedVector<Node>(run_, "a table of synchronous transitions", node_of.size());
  rules.scan(image_, [&](StateBatch& batch) {
    batch.for_each_step([&](StateNumber next) { return &image_.words()[next / 64]; },
                        [&](StateNumber state, StateNumber next) { next_[node_of[state]] = node_of[next]; });
  });
}

Bitmap ImageGraph::nodes_of(const Bitmap& states) const {
  Bitmap nodes = no_nodes();
  for_each([&](Node node, StateNumber state) {
    if (states.test(state)) nodes.set(node);
  });
  return nodes;
}

Bitmap ImageGraph::states_of(const Bitmap& nodes) const {
  Bitmap states(run_, bits_);
  for_each([&](Node node, StateNumber state) {
    if (nodes.test(node)) states.set(state);
  });
  return states;
}

void ImageGraph::mark_cycle(Node node, Bitmap& nodes) const {
  for (Poller poller(run_); !nodes.test(node); node = next_[node]) {
    poller.step();
    nodes.set(node);
  }
}

ImageGraph::Cycles ImageGraph::take_cycles() {
  std::uint64_t count = 0;
  Bitmap on_cycle = no_nodes();
  // The end of a path that closes a new cycle is itself on the path, so it holds no number yet.
  std::uint64_t cycle_end = UINT64_MAX;
  settle(
      no_nodes(),
      [&](Node end) {
        mark_cycle(end, on_cycle);
        cycle_end = end;
        ++count;
      },
      [&](Node node, Node end) { next_[node] = end == cycle_end ? count - 1 : next_[end]; });
  return {count, std::move(on_cycle), std::move(next_)};
}

}  // namespace catchment
