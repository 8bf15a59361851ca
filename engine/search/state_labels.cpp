// Under asynchronous and mixed update, Tarjan's search completes each component after all that it
// reaches. So a component's label is the union of its successors' labels, and one without any is an
// attractor. A state can avoid the attractors for ever if it is on a cycle outside them, or has a successor
// that can.

#include "engine/search/state_labels.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

#include "engine/explicit/image_graph.hpp"
#include "engine/explicit/state_graphs.hpp"
#include "engine/search/explicit_summary.hpp"
#include "engine/search/list_pool.hpp"
#include "engine/search/word_labels.hpp"

namespace catchment {
namespace {

/// A state's cell has this bit, and its label, once its component is complete.
constexpr std::uint32_t kComplete = 1U << 31U;

/// What the search needs to know of a state's successors under asynchronous update. It is also the search's
/// graph, and keeps its marks in the labels' cells, so that one fetch from memory serves both.
class AsynchronousSuccessors {
 public:
  AsynchronousSuccessors(const Run& /*run*/, unsigned /*bits*/, std::span<const StateNumber> unstable,
                         const Bitmap& /*all*/, std::span<std::uint32_t> cells)
      : unstable_(unstable), cells_(cells) {}
  AsynchronousSuccessors& graph() { return *this; }

  bool unvisited(StateNumber state) const { return cells_[state] == 0; }
  void enter(StateNumber state, std::uint32_t place) { cells_[state] = place + 1; }
  void leave(StateNumber state) { cells_[state] = kComplete | ListPool::kEmpty; }
  StateNumber start(StateNumber state) const { return unstable_[state]; }
  bool descend(StateNumber state, StateNumber& cursor, std::uint32_t& low, StateNumber& next) const {
    while (cursor != 0) {
      next = state ^ (cursor & -cursor);
      cursor &= cursor - 1;
      if (unvisited(next)) return true;
      low = std::min(low, cells_[next] - 1);
    }
    return false;
  }

  static void record(StateNumber /*state*/, std::uint32_t /*label*/) {}

  /// The union of `label` and the successors' labels. No list is longer than `longest`.
  std::uint32_t join_labels(StateNumber state, ListPool& pool, std::uint32_t label, std::size_t /*longest*/) {
    std::size_t count = 1;
    parts_[0] = label;
    for (StateNumber rest = unstable_[state]; rest != 0; rest &= rest - 1) {
      const std::uint32_t other = cells_[state ^ (rest & -rest)] & ~kComplete;
      parts_[count] = other;
      count += static_cast<std::size_t>(std::exchange(label, other) != other);
    }
    if (count == 1 || (count == 2 && parts_[0] == ListPool::kEmpty)) return label;
    return pool.join(std::span(parts_).first(count));
  }
  bool meet(StateNumber state, const Bitmap& set) const {
    bool found = false;
    for_each_bit(unstable_[state], [&](unsigned bit) { found |= set.test(state ^ (1U << bit)); });
    return found;
  }

 private:
  std::span<const StateNumber> unstable_;
  std::span<std::uint32_t> cells_;
  std::array<std::uint32_t, 33> parts_{};
};

class MixedSuccessors {
 public:
  MixedSuccessors(const Run& run, unsigned bits, std::span<const StateNumber> unstable, const Bitmap& all,
                  std::span<std::uint32_t> /*cells*/)
      : graph_(run, unstable, all), unstable_(unstable), groups_(run, bits) {}
  MixedGraph& graph() { return graph_; }
  void record(StateNumber state, std::uint32_t label) { groups_.add(state, label); }

  std::uint32_t join_labels(StateNumber state, ListPool& pool, std::uint32_t label,
                            std::size_t longest) const {
    std::uint32_t last = ListPool::kEmpty;
    groups_.any_group(Subcube(state, unstable_[state]), [&](std::uint32_t other, StateNumber, std::uint64_t) {
      if (std::exchange(last, other) == other) return false;
      label = pool.join(label, other);
      return pool.length(label) == longest;
    });
    return label;
  }
  bool meet(StateNumber state, const Bitmap& set) const {
    return Subcube(state, unstable_[state]).meets(set);
  }

 private:
  MixedGraph graph_;
  std::span<const StateNumber> unstable_;
  WordLabels groups_;
};

class ComponentLabeller {
 public:
  /// With `class_of`, the lists are of its classes and not of attractors.
  explicit ComponentLabeller(const StateSpace& space, ClassOfState class_of = {})
      : space_(space),
        class_of_(std::move(class_of)),
        poller_(space.run()),
        summariser_(space.bit_network()),
        reservation_(space.run(), kLabellingStates),
        labels_(space.run(), kLabellingStates, std::size_t{1} << space.bit_network().bits()),
        can_avoid_(space.run(), space.bit_network().bits()),
        pool_(space.run()) {}

  StateLabels label() && {
    if (space_.network().update == Update::Mixed) {
      search<MixedSuccessors>();
    } else {
      search<AsynchronousSuccessors>();
    }
    return finish();
  }

 private:
  template <typename Successors>
  void search() {
    const Run& run = space_.run();
    const Bitmap all = space_.all().to_bitmap();
    const ReservedVector<StateNumber> unstable = UnstableBits(space_.bit_network(), run).table(all);
    Successors successors(run, space_.bit_network().bits(), unstable.items(), all, labels_.items());
    ComponentSearch search(successors.graph(), run);
    all.for_each([&](StateNumber root) {
      search.explore(root, [&](std::span<const StateNumber> members) { complete(members, successors); });
    });
  }

  /// Renumbers the labels, since some lists were only steps on the way to a union.
  StateLabels finish() {
    std::vector<std::uint64_t> size_of(pool_.size());
    for (const std::uint32_t id : labels_.items()) ++size_of[id & ~kComplete];
    std::vector<std::uint32_t> renumbered(pool_.size(), StateLabels::kNoState);
    std::vector<std::vector<std::uint32_t>> lists;
    std::vector<std::uint64_t> sizes;
    for (std::uint32_t id = ListPool::kEmpty + 1; id < pool_.size(); ++id) {
      if (size_of[id] == 0) continue;
      poller_.step();
      reservation_.grow(64 + pool_.length(id) * sizeof(std::uint32_t));
      renumbered[id] = lists.size();
      lists.push_back(pool_.list(id));
      sizes.push_back(size_of[id]);
    }
    LabelTable table(space_.run(), labels_.size(), lists.size());
    for (std::size_t state = 0; state < labels_.size(); ++state) {
      poller_.step();
      table.set(state, renumbered[labels_[state] & ~kComplete]);
    }
    return {std::move(reservation_), std::move(table),       std::move(lists),
            std::move(sizes),        std::move(attractors_), std::move(cycle_free_)};
  }

  template <typename Successors>
  void complete(std::span<const StateNumber> members, Successors& successors) {
    std::uint32_t label = class_of_ ? pool_.single(class_of_(members.front())) : ListPool::kEmpty;
    const std::size_t longest = class_of_ ? SIZE_MAX : attractors_.size();
    for (const StateNumber state : members) {
      poller_.step();
      label = successors.join_labels(state, pool_, label, longest);
      if (pool_.length(label) == longest) break;
    }
    bool can_avoid = false;
    if (label == ListPool::kEmpty) {
      label = add_attractor(members);
    } else if (pool_.length(label) == 1 && !class_of_) {
      // Other states are in no cycle-free basin, and no state of a strong basin leads to them.
      can_avoid = members.size() > 1 || successors.meet(members.front(), can_avoid_);
      if (!can_avoid) ++cycle_free_[pool_.front(label)];
    }
    for (const StateNumber state : members) {
      labels_[state] = kComplete | label;
      successors.record(state, label);
      if (can_avoid) can_avoid_.set(state);
    }
  }

  std::uint32_t add_attractor(std::span<const StateNumber> members) {
    reservation_.grow(2 * summariser_.finished_bytes());
    ExplicitSummary summary;
    for (const StateNumber state : members) summariser_.add(summary, state);
    attractors_.push_back(summariser_.finish(summary));
    cycle_free_.push_back(members.size());
    return pool_.single(static_cast<std::uint32_t>(attractors_.size() - 1));
  }

  const StateSpace& space_;
  ClassOfState class_of_;
  Poller poller_;
  Summariser summariser_;
  Reservation reservation_;
  ReservedVector<std::uint32_t> labels_;
  Bitmap can_avoid_;
  ListPool pool_;
  std::vector<ComponentSummary> attractors_;
  std::vector<std::uint64_t> cycle_free_;
};

/// Labels and counts the states that have a predecessor, and removes them from `states`.
StateLabels label_image(const StateSpace& space, const UnstableBits& rules, Bitmap& states) {
  const Run& run = space.run();
  const std::uint64_t numbers = std::uint64_t{1} << rules.bits();
  // Claims the least that the labels will need, so that a refusal comes before the work.
  Reservation reservation(run, kLabellingStates, numbers);
  ImageGraph graph(rules, states);
  const ImageGraph::Cycles cycles = graph.take_cycles();
  const Summariser summariser(space.bit_network());
  reservation.shrink(numbers);
  constexpr std::size_t kBytesPerLabel = 80;  // Its list, size and cycle-free size.
  reservation.grow(cycles.count * (summariser.finished_bytes() + kBytesPerLabel));

  StateLabels labels{std::move(reservation), LabelTable(run, numbers, cycles.count)};
  labels.sizes.resize(cycles.count);
  ReservedVector<ExplicitSummary> summaries(run, kLabellingStates, cycles.count);
  graph.for_each([&](ImageGraph::Node node, StateNumber state) {
    const std::uint32_t cycle = cycles.reached[node];
    labels.label.set(state, cycle);
    ++labels.sizes[cycle];
    if (cycles.nodes.test(node)) summariser.add(summaries[cycle], state);
    states.reset(state);
  });
  labels.attractors.reserve(cycles.count);
  labels.lists.reserve(cycles.count);
  Poller poller(run);
  for (std::uint32_t cycle = 0; cycle < cycles.count; ++cycle) {
    poller.step();
    labels.attractors.push_back(summariser.finish(summaries[cycle]));
    labels.lists.push_back({cycle});
  }
  return labels;
}

// Under synchronous update a state has one successor, so it ends in one cycle, and its three basins are
// equal. Paths are followed only among the states that have a predecessor. Each other state then takes its
// successor's label, in one parallel pass.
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

}  // namespace

bool can_label_states(const StateSpace& space) {
  constexpr unsigned kMaxBits = 30;
  constexpr std::uint64_t kBytesPerState = 16;  // Two tables, and room for the search's stacks.
  const unsigned bits = space.bit_network().bits();
  return space.network().update != Update::Asynchronous ||
         (bits <= kMaxBits && kBytesPerState << bits <= space.run().memory_available());
}

StateLabels label_states(const StateSpace& space) {
  if (space.network().update == Update::Synchronous) return label_synchronous_states(space);
  return ComponentLabeller(space).label();
}

StateLabels label_classes_reached(const StateSpace& space, ClassOfState class_of) {
  return ComponentLabeller(space, std::move(class_of)).label();
}

}  // namespace catchment
