// A partition read from a label for each state. Its edges come from one parallel pass that looks up the
// classes of each undecided state's successors.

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

/// Adds up the borders and flips of edges between classes. Each state's transitions must come together.
class EdgeTally {
 public:
  EdgeTally(const Run& run, bool with_flips)
      : edges_(run, kPurpose), flips_(run, kPurpose), with_flips_(with_flips) {}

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
  static constexpr const char* kPurpose = "counting the borders between sets";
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

class LabelPartition final : public Partition {
 public:
  /// Each label's list is renamed by `rename`, which has an entry for each attractor.
  LabelPartition(const StateSpace& space, std::shared_ptr<const StateLabels> labels, IndexList rename)
      : space_(space),
        labels_(std::move(labels)),
        rename_(std::move(rename)),
        reservation_(space.run(), "listing the commitment sets") {
    std::unordered_map<IndexList, std::uint32_t, SequenceHash> class_of_list;
    Poller poller(space.run());
    for (std::size_t label = 0; label < labels_->lists.size(); ++label) {
      poller.step();
      const auto [entry, is_new] =
          class_of_list.try_emplace(renamed_list(labels_->lists[label], rename_), classes_.size());
      if (is_new) {
        reservation_.grow(2 * (sizeof(Diagram::Set) + 32 + entry->first.size() * sizeof(std::uint32_t)));
        classes_.push_back({entry->first, 0});
      }
      classes_[entry->second].size += labels_->sizes[label];
      class_of_label_.push_back(entry->second);
    }
  }

  const std::vector<Diagram::Set>& classes() const override { return classes_; }
  std::size_t class_of(const State& state) const override {
    return class_at(space_.bit_network().number_of(state));
  }

  StateSet states(std::size_t index) const override {
    return space_.from_bitmap(select([index](std::size_t other) { return other == index; }));
  }

  std::vector<Diagram::Edge> edges(bool with_flips) const override {
    const auto undecided = [&](std::size_t index) { return classes_[index].members.size() > 1; };
    if (classes_.size() == 1 || space_.network().update == Update::Synchronous) return {};
    const Run& run = space_.run();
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

}  // namespace catchment
