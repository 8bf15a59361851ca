// Under synchronous update a state has one successor, so it ends in one cycle, and its three basins are
// equal. Paths are followed only among the states that have a predecessor. Each other state then takes its
// successor's label, in one parallel pass.

#include "engine/search/synchronous_labels.hpp"

#include <mutex>

#include "engine/explicit/image_graph.hpp"
#include "engine/search/explicit_summary.hpp"

namespace catchment {
namespace {

/// Labels and counts the states that have a predecessor, and removes them from `states`.
StateLabels label_image(const StateSpace& space, const UnstableBits& rules, Bitmap& states) {
  const Run& run = space.run();
  const std::uint64_t numbers = std::uint64_t{1} << rules.bits();
  // Claims the least that the labels will need, so that a refusal comes before the work.
  Reservation reservation(run, kLabellingStates, numbers);
  ImageGraph graph(rules, states);
  const ImageGraph::Cycles cycles = graph.take_cycles();
  const Outliner outliner(space.bit_network());
  reservation.shrink(numbers);
  constexpr std::size_t kBytesPerLabel = 80;  // Its list, size and cycle-free size.
  reservation.grow(cycles.count * (outliner.finished_bytes() + kBytesPerLabel));

  StateLabels labels{std::move(reservation), LabelTable(run, numbers, cycles.count)};
  labels.sizes.resize(cycles.count);
  ReservedVector<NumberedOutline> outlines(run, kLabellingStates, cycles.count);
  graph.for_each([&](ImageGraph::Node node, StateNumber state) {
    const std::uint32_t cycle = cycles.reached[node];
    labels.label.set(state, cycle);
    ++labels.sizes[cycle];
    if (cycles.nodes.test(node)) outliner.add(outlines[cycle], state);
    states.reset(state);
  });
  labels.attractors.reserve(cycles.count);
  labels.lists.reserve(cycles.count);
  Poller poller(run);
  for (std::uint32_t cycle = 0; cycle < cycles.count; ++cycle) {
    poller.step();
    labels.attractors.push_back(outliner.finish(outlines[cycle]));
    labels.lists.push_back({cycle});
  }
  return labels;
}

}  // namespace

StateLabels label_synchronous_states(const StateSpace& space) {
  const UnstableBits rules(space.bit_network(), space.run());
  Bitmap unlabelled = space.all().to_bitmap();
  StateLabels labels = label_image(space, rules, unlabelled);
  std::mutex mutex;
  rules.scan(unlabelled, [&](StateBatch& batch) {
    ReservedVector<std::uint64_t> counts(space.run(), kLabellingStates, labels.sizes.size());
    labels.label.with_cells([&batch, sizes = counts.items()](auto* cells) {
      const auto address = [cells](StateNumber next) { return cells + next; };
      batch.for_each_step(address, [cells, sizes](StateNumber state, StateNumber next) {
        const auto cell = cells[next];
        cells[state] = cell;
        ++sizes[cell - 1];
      });
    });
    const std::lock_guard lock(mutex);
    for (std::size_t label = 0; label < counts.size(); ++label) labels.sizes[label] += counts[label];
  });
  labels.cycle_free = labels.sizes;
  return labels;
}

}  // namespace catchment
