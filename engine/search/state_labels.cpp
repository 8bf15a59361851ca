// Labels under asynchronous and mixed update. Tarjan's search completes each component after all that it
// reaches. So a component's label is the union of its successors' labels, and one without any is an
// attractor. A state can avoid the attractors for ever if it is on a cycle outside them, or has a successor
// that can.

#include "engine/search/state_labels.hpp"

#include <utility>

#include "engine/explicit/state_graphs.hpp"
#include "engine/search/explicit_summary.hpp"
#include "engine/search/list_pool.hpp"
#include "engine/search/synchronous_labels.hpp"
#include "engine/search/word_labels.hpp"

namespace catchment {
namespace {

/// What the search needs to know of a state's successors under asynchronous update.
class AsynchronousSuccessors {
 public:
  AsynchronousSuccessors(const Run& run, unsigned /*bits*/, std::span<const StateNumber> unstable,
                         const Bitmap& /*all*/)
      : graph_(run, unstable), unstable_(unstable) {}
  AsynchronousGraph& graph() { return graph_; }
  static void record(StateNumber /*state*/, std::uint32_t /*label*/) {}

  /// Calls `join(label)` for the successors' labels. It returns true when no more are needed.
  template <typename Join>
  void join_labels(StateNumber state, std::span<const std::uint32_t> labels, Join join) const {
    for (StateNumber rest = unstable_[state]; rest != 0; rest &= rest - 1)
      join(labels[state ^ (rest & -rest)]);
  }
  bool meet(StateNumber state, const Bitmap& set) const {
    bool found = false;
    for_each_bit(unstable_[state], [&](unsigned bit) { found |= set.test(state ^ (1U << bit)); });
    return found;
  }

 private:
  AsynchronousGraph graph_;
  std::span<const StateNumber> unstable_;
};

class MixedSuccessors {
 public:
  MixedSuccessors(const Run& run, unsigned bits, std::span<const StateNumber> unstable, const Bitmap& all)
      : graph_(run, unstable, all), unstable_(unstable), groups_(run, bits) {}
  MixedGraph& graph() { return graph_; }
  void record(StateNumber state, std::uint32_t label) { groups_.add(state, label); }

  template <typename Join>
  void join_labels(StateNumber state, std::span<const std::uint32_t> /*labels*/, Join join) const {
    std::uint32_t last = ListPool::kEmpty;
    groups_.any_group(Subcube(state, unstable_[state]), [&](std::uint32_t label, StateNumber, std::uint64_t) {
      return std::exchange(last, label) != label && join(label);
    });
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
  explicit ComponentLabeller(const StateSpace& space)
      : space_(space),
        poller_(space.run()),
        outliner_(space.bit_network()),
        reservation_(space.run(), kLabellingStates),
        labels_(space.run(), kLabellingStates, std::size_t{1} << space.bit_network().bits()),
        can_avoid_(space.run(), space.bit_network().bits()),
        pool_(space.run()) {}

  template <typename Successors>
  void search() {
    const Run& run = space_.run();
    const Bitmap all = space_.all().to_bitmap();
    const ReservedVector<StateNumber> unstable = UnstableBits(space_.bit_network(), run).table(all);
    Successors successors(run, space_.bit_network().bits(), unstable.items(), all);
    ComponentSearch search(successors.graph(), run);
    all.for_each([&](StateNumber root) {
      search.explore(root, [&](std::span<const StateNumber> members) { complete(members, successors); });
    });
  }

  /// Renumbers the labels, since some lists were only steps on the way to a union.
  StateLabels finish() && {
    std::vector<std::uint64_t> size_of(pool_.size());
    for (const std::uint32_t id : labels_.items()) ++size_of[id];
    std::vector<std::uint32_t> renumbered(pool_.size(), StateLabels::kNoState);
    std::vector<ListPool::List> lists;
    std::vector<std::uint64_t> sizes;
    for (std::uint32_t id = ListPool::kEmpty + 1; id < pool_.size(); ++id) {
      if (size_of[id] == 0) continue;
      reservation_.grow(64 + pool_.list(id).size() * sizeof(std::uint32_t));
      renumbered[id] = lists.size();
      lists.push_back(pool_.list(id));
      sizes.push_back(size_of[id]);
    }
    LabelTable table(space_.run(), labels_.size(), lists.size());
    for (std::size_t state = 0; state < labels_.size(); ++state) {
      poller_.step();
      table.set(state, renumbered[labels_[state]]);
    }
    return {std::move(reservation_), std::move(table),       std::move(lists),
            std::move(sizes),        std::move(attractors_), std::move(cycle_free_)};
  }

 private:
  template <typename Successors>
  void complete(std::span<const StateNumber> members, Successors& successors) {
    std::uint32_t label = ListPool::kEmpty;
    const auto has_all = [&] { return pool_.list(label).size() == attractors_.size(); };
    for (const StateNumber state : members) {
      poller_.step();
      successors.join_labels(state, labels_.items(), [&](std::uint32_t other) {
        label = pool_.join(label, other);
        return has_all();
      });
      if (has_all()) break;
    }
    bool can_avoid = false;
    if (label == ListPool::kEmpty) {
      label = add_attractor(members);
    } else if (pool_.list(label).size() == 1) {
      // Other states are in no cycle-free basin, and no state of a strong basin leads to them.
      can_avoid = members.size() > 1 || successors.meet(members.front(), can_avoid_);
      if (!can_avoid) ++cycle_free_[pool_.list(label).front()];
    }
    for (const StateNumber state : members) {
      labels_[state] = label;
      successors.record(state, label);
      if (can_avoid) can_avoid_.set(state);
    }
  }

  std::uint32_t add_attractor(std::span<const StateNumber> members) {
    reservation_.grow(2 * outliner_.finished_bytes());
    NumberedOutline outline;
    for (const StateNumber state : members) outliner_.add(outline, state);
    attractors_.push_back(outliner_.finish(outline));
    cycle_free_.push_back(members.size());
    return pool_.intern({static_cast<std::uint32_t>(attractors_.size() - 1)});
  }

  const StateSpace& space_;
  Poller poller_;
  Outliner outliner_;
  Reservation reservation_;
  ReservedVector<std::uint32_t> labels_;  // The empty list until a state's component is complete.
  Bitmap can_avoid_;
  ListPool pool_;
  std::vector<ComponentSummary> attractors_;
  std::vector<std::uint64_t> cycle_free_;
};

}  // namespace

bool can_label_states(const StateSpace& space) {
  constexpr unsigned kMaxBits = 30;
  constexpr std::uint64_t kBytesPerState = 16;  // Three tables, and room for the search's stacks.
  const unsigned bits = space.bit_network().bits();
  return space.network().update != Update::Asynchronous ||
         (bits <= kMaxBits && kBytesPerState << bits <= space.run().memory_available());
}

StateLabels label_states(const StateSpace& space) {
  if (space.network().update == Update::Synchronous) return label_synchronous_states(space);
  ComponentLabeller labeller(space);
  if (space.network().update == Update::Mixed) {
    labeller.search<MixedSuccessors>();
  } else {
    labeller.search<AsynchronousSuccessors>();
  }
  return std::move(labeller).finish();
}

}  // namespace catchment
