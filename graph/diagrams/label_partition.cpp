// A partition read from a label for each state. Its edges come from one parallel pass that looks up the
// classes of each undecided state's successors. With few classes the pass takes the states in order. With
// many, a table of all edges would outgrow the cache, so it takes them class by class.

#include "graph/diagrams/label_partition.hpp"

#include <mutex>
#include <unordered_map>

#include "engine/base/hash.hpp"
#include "engine/run/poller.hpp"
#include "engine/search/pair_table.hpp"
#include "engine/search/word_labels.hpp"
#include "engine/spaces/flip_counts.hpp"

namespace catchment {
namespace {

constexpr const char* kCountingBorders = "counting the borders between sets";

/// Adds up the borders and flips of edges between classes. Each state's transitions must come together.
class EdgeTally {
 public:
  EdgeTally(const Run& run, bool with_flips)
      : edges_(run, kCountingBorders), flips_(run, kCountingBorders), with_flips_(with_flips) {}

  /// Counts `state` in the edge's border once. Returns the edge's flips, if they are wanted.
  FlipCounts* add(std::uint32_t from, std::uint32_t to, StateNumber state) {
    Entry& entry = edges_.at(from, to);
    FlipCounts* const flips = flips_of(entry);
    entry.border += static_cast<std::uint32_t>(entry.last_state != state);
    entry.last_state = state;
    return flips;
  }

  void add(const EdgeTally& other) {
    other.edges_.for_each([&](std::uint32_t from, std::uint32_t to, const Entry& part) {
      Entry& entry = edges_.at(from, to);
      if (FlipCounts* const flips = flips_of(entry)) *flips += other.flips_[part.flips];
      entry.border += part.border;
    });
  }

  std::vector<Diagram::Edge> edges(const BitNetwork& network) const {
    std::vector<Diagram::Edge> edges;
    edges_.for_each([&](std::uint32_t from, std::uint32_t to, const Entry& entry) {
      edges.push_back({from, to, entry.border});
      if (with_flips_) edges.back().flips = flips_[entry.flips].flips(network);
    });
    return edges;
  }

 private:
  /// Asynchronous and mixed labels are for fewer than 32 bits, so these are wide enough.
  struct Entry {
    std::uint32_t border = 0;
    StateNumber last_state = UINT32_MAX;
    std::uint32_t flips = 0;
  };

  FlipCounts* flips_of(Entry& entry) {
    if (!with_flips_) return nullptr;
    if (entry.border == 0) {
      entry.flips = flips_.size();
      flips_.push_back({});
    }
    return &flips_[entry.flips];
  }

  PairTable<Entry> edges_;
  ReservedVector<FlipCounts> flips_;
  bool with_flips_;
};

/// Finds the asynchronous edges that leave one class after another, with a counter for each class they enter.
class alignas(64) ClassExits {
 public:
  /// Fewer are not worth another thread.
  static constexpr std::size_t kLeastStates = 4096;

  ClassExits(const StateSpace& space, std::size_t classes, bool with_flips)
      : network_(&space.bit_network()),
        poller_(space.run()),
        targets_(space.run(), kCountingBorders, classes),
        exits_(space.run(), kCountingBorders),
        reservation_(space.run(), kCountingBorders),
        with_flips_(with_flips) {}

  std::size_t size() const { return exits_.size(); }

  template <typename ClassAt>
  void add_class(std::uint32_t from, std::span<const StateNumber> states,
                 std::span<const StateNumber> unstable, ClassAt class_at) {
    const std::size_t first = exits_.size();
    for (const StateNumber state : states) {
      poller_.step();
      for (StateNumber rest = unstable[state]; rest != 0; rest &= rest - 1) {
        const StateNumber next = state ^ (rest & -rest);
        const std::uint32_t to = class_at(next);
        Target& target = targets_[to];
        if (target.border == 0) open_exit(from, to);
        target.border += static_cast<std::uint32_t>(std::exchange(target.last_state, state) != state);
        if (with_flips_) counts_[target.place].add_transition(state, next);
      }
    }
    // Transitions within the class were counted too, since that is quicker than telling them apart.
    std::size_t kept = first;
    for (Exit exit : exits_.items().subspan(first)) {
      const Target target = std::exchange(targets_[exit.to], {});
      if (exit.to == from) continue;
      exit.border = target.border;
      exits_[kept++] = exit;
      if (!with_flips_) continue;
      flips_.push_back(counts_[target.place].flips(*network_));
      reservation_.grow(64 + flips_.back().capacity() * sizeof(Flip));
    }
    exits_.truncate(kept);
    counts_.clear();
  }

  void move_edges_to(std::vector<Diagram::Edge>& edges) {
    for (std::size_t i = 0; i < exits_.size(); ++i) {
      edges.push_back({exits_[i].from, exits_[i].to, exits_[i].border});
      if (with_flips_) edges.back().flips = std::move(flips_[i]);
    }
  }

 private:
  struct Target {
    std::uint32_t border = 0;
    StateNumber last_state = UINT32_MAX;
    std::uint32_t place = 0;  // In counts_.
  };
  struct Exit {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t border;
  };

  void open_exit(std::uint32_t from, std::uint32_t to) {
    exits_.push_back({from, to, 0});
    targets_[to].place = counts_.size();
    if (with_flips_) counts_.emplace_back();
  }

  const BitNetwork* network_;
  Poller poller_;
  ReservedVector<Target> targets_;
  ReservedVector<Exit> exits_;
  Reservation reservation_;
  std::vector<std::vector<Flip>> flips_;
  std::vector<FlipCounts> counts_;  // Those of the class under way.
  bool with_flips_;
};

class LabelPartition final : public Partition {
 public:
  /// Each label's list is renamed by `rename`, which has an entry for each member.
  LabelPartition(const StateSpace& space, std::shared_ptr<const StateLabels> labels, IndexList rename)
      : space_(space),
        labels_(std::move(labels)),
        rename_(std::move(rename)),
        reservation_(space.run(), "listing the commitment sets") {
    // Labels have different lists, and keep them unless two members get one name.
    const bool may_join =
        renamed_list(identity_substitution(rename_.size()), rename_).size() < rename_.size();
    std::unordered_map<IndexList, std::uint32_t, SequenceHash> class_of_list;
    Poller poller(space.run());
    if (!may_join) classes_.reserve(labels_->lists.size());
    for (std::size_t label = 0; label < labels_->lists.size(); ++label) {
      poller.step();
      IndexList members = renamed_list(labels_->lists[label], rename_);
      const std::size_t index =
          may_join ? class_of_list.try_emplace(members, classes_.size()).first->second : classes_.size();
      if (index == classes_.size()) {
        reservation_.grow(2 * (sizeof(Diagram::Set) + 32 + members.size() * sizeof(std::uint32_t)));
        classes_.push_back({std::move(members), 0});
      }
      classes_[index].size += labels_->sizes[label];
      class_of_label_.push_back(index);
    }
  }

  const std::vector<Diagram::Set>& classes() const override { return classes_; }
  std::size_t class_of(const State& state) const override {
    return class_at(space_.bit_network().number_of(state));
  }

  ClassReader class_reader() const override {
    return [this](std::uint64_t first, std::span<std::int32_t> classes) {
      return labels_->label.with_cells([&](const auto* cells) {
        cells += first;
        const bool equal = std::equal(cells + 1, cells + classes.size(), cells);
        for (std::size_t i = 0; i < (equal ? 1 : classes.size()); ++i)
          classes[i] = cells[i] == 0 ? -1 : static_cast<std::int32_t>(class_of_label_[cells[i] - 1]);
        return equal;
      });
    };
  }

  StateSet states(std::size_t index) const override {
    return space_.from_bitmap(select([index](std::size_t other) { return other == index; }));
  }

  std::vector<Diagram::Edge> edges(bool with_flips) const override {
    const auto undecided = [&](std::size_t index) { return classes_[index].members.size() > 1; };
    if (classes_.size() == 1 || space_.network().update == Update::Synchronous) return {};
    const Run& run = space_.run();
    if (suits_edges_by_class()) return edges_by_class(select(undecided), with_flips);
    std::optional<WordLabels> groups;
    if (space_.network().update == Update::Mixed) groups = group_by_class();
    std::optional<EdgeTally> total;
    std::mutex mutex;
    UnstableBits(space_.bit_network(), run).scan(select(undecided), [&](StateBatch& batch) {
      EdgeTally tally(run, with_flips);
      if (groups) {
        tally_mixed(batch, *groups, with_flips, tally);
      } else {
        tally_asynchronous(batch, tally);
      }
      const std::lock_guard lock(mutex);
      if (total) {
        total->add(tally);
      } else {
        total = std::move(tally);
      }
    });
    return total ? total->edges(space_.bit_network()) : std::vector<Diagram::Edge>();
  }

  std::unique_ptr<Partition> renamed(const IndexList& rename) const override {
    return std::make_unique<LabelPartition>(space_, labels_, picked_from(rename, rename_));
  }

 private:
  std::uint32_t class_at(std::uint64_t state) const { return class_of_label_[labels_->label[state]]; }

  /// The states whose class passes `test`.
  template <typename Test>
  Bitmap select(Test test) const {
    constexpr std::uint64_t kChunk = 1U << 20U;
    std::vector<std::uint8_t> wanted(1);  // A cell holds its label plus one, and 0 for no state.
    for (const std::uint32_t index : class_of_label_) wanted.push_back(test(index) ? 1 : 0);
    const LabelTable& table = labels_->label;
    Bitmap selected(space_.run(), space_.bit_network().bits());
    space_.run().parallel_for((table.size() + kChunk - 1) / kChunk, [&](std::size_t chunk) {
      const std::uint64_t end = std::min(table.size(), (chunk + 1) * kChunk);
      table.with_cells([&](const auto* cells) {
        for (std::uint64_t first = chunk * kChunk; first < end; first += 64) {
          std::uint64_t word = 0;
          for (std::uint64_t state = std::min(first + 64, end); state-- > first;)
            word = 2 * word + wanted[cells[state]];
          selected.words()[first / 64] = word;
        }
      });
    });
    return selected;
  }

  bool suits_edges_by_class() const {
    constexpr std::size_t kFewClasses = 512;
    constexpr std::uint64_t kBytesPerState = 12;  // Two tables, and room for the edges.
    const bool tiny_sizes = space_.run().settings().tuning.tile_bits != 0;
    return space_.network().update == Update::Asynchronous &&
           classes_.size() > (tiny_sizes ? 4 : kFewClasses) &&
           kBytesPerState * labels_->label.size() <= space_.run().memory_available();
  }

  std::vector<Diagram::Edge> edges_by_class(const Bitmap& undecided, bool with_flips) const {
    const Run& run = space_.run();
    const ReservedVector<StateNumber> unstable = UnstableBits(space_.bit_network(), run).table(undecided);
    IndexList starts{0};
    for (const Diagram::Set& set : classes_)
      starts.push_back(starts.back() + (set.members.size() > 1 ? set.size.saturated() : 0));
    ReservedVector<StateNumber> states(run, kCountingBorders, starts.back());
    Poller poller(run);
    undecided.for_each([&, next = starts](StateNumber state) mutable {
      poller.step();
      states[next[class_at(state)]++] = state;
    });

    std::vector<ClassExits> shares;
    for (unsigned i = 0; i < run.threads() && i * ClassExits::kLeastStates <= states.size(); ++i)
      shares.emplace_back(space_, classes_.size(), with_flips);
    std::atomic<std::size_t> next_class = 0;
    run.parallel_for(shares.size(), [&](std::size_t share) {
      constexpr std::size_t kClaim = 32;
      for (std::size_t first = 0; (first = next_class.fetch_add(kClaim)) < classes_.size();) {
        for (std::size_t from = first; from < std::min(first + kClaim, classes_.size()); ++from) {
          labels_->label.with_cells([&](const auto* cells) {
            shares[share].add_class(
                from, states.items().subspan(starts[from], starts[from + 1] - starts[from]), unstable.items(),
                [&](StateNumber state) { return class_of_label_[cells[state] - 1]; });
          });
        }
      }
    });
    std::size_t count = 0;
    for (const ClassExits& share : shares) count += share.size();
    std::vector<Diagram::Edge> edges;
    edges.reserve(count);
    for (ClassExits& share : shares) share.move_edges_to(edges);
    return edges;
  }

  WordLabels group_by_class() const {
    WordLabels groups(space_.run(), space_.bit_network().bits());
    space_.all().to_bitmap().for_each([&](StateNumber state) { groups.add(state, class_at(state)); });
    return groups;
  }

  void tally_asynchronous(StateBatch& batch, EdgeTally& tally) const {
    labels_->label.with_cells([&](const auto* cells) {
      const auto class_at = [&](StateNumber state) { return class_of_label_[cells[state] - 1]; };
      std::array<StateNumber, 32> leaving{};
      batch.for_each([&](StateNumber state, StateNumber unstable) {
        // Whether a transition leaves its class is hard to predict, so they are picked without a branch.
        std::size_t count = 0;
        const std::uint32_t from = class_at(state);
        for (; unstable != 0; unstable &= unstable - 1) {
          const StateNumber next = state ^ (unstable & -unstable);
          leaving[count] = next;
          count += static_cast<std::size_t>(class_at(next) != from);
        }
        for (const StateNumber next : std::span(leaving).first(count)) {
          if (FlipCounts* const flips = tally.add(from, class_at(next), state))
            flips->add_transition(state, next);
        }
      });
    });
  }

  void tally_mixed(StateBatch& batch, const WordLabels& groups, bool with_flips, EdgeTally& tally) const {
    std::vector<StateNumber> last_seen_from(classes_.size(), UINT32_MAX);
    Poller poller(space_.run());
    batch.for_each([&](StateNumber state, StateNumber unstable) {
      poller.step();
      const std::uint32_t from = class_at(state);
      last_seen_from[from] = state;
      groups.any_group(Subcube(state, unstable), [&](std::uint32_t to, StateNumber word, std::uint64_t mask) {
        if (last_seen_from[to] == state) return false;
        FlipCounts* const flips = tally.add(from, to, state);
        if (with_flips) {
          flips->add_transitions(state, word, mask);
        } else {
          last_seen_from[to] = state;
        }
        return false;
      });
    });
  }

  const StateSpace& space_;
  std::shared_ptr<const StateLabels> labels_;
  IndexList rename_;
  Reservation reservation_;
  std::vector<Diagram::Set> classes_;
  IndexList class_of_label_;
};

}  // namespace

std::unique_ptr<Partition> partition_by_labels(const StateSpace& space,
                                               std::shared_ptr<const StateLabels> labels) {
  IndexList unchanged = identity_substitution(labels->attractors.size());
  return std::make_unique<LabelPartition>(space, std::move(labels), std::move(unchanged));
}

std::unique_ptr<Partition> refine_by_labels(const StateSpace& space, const Partition& partition) {
  IndexList unchanged = identity_substitution(partition.classes().size());
  const auto class_of = [read = partition.class_reader()](std::uint64_t state) {
    std::int32_t index = 0;
    read(state, {&index, 1});
    return static_cast<std::uint32_t>(index);
  };
  return std::make_unique<LabelPartition>(
      space, std::make_shared<const StateLabels>(label_classes_reached(space, class_of)),
      std::move(unchanged));
}

}  // namespace catchment
