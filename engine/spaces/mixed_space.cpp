// Under mixed update a state's successors are a Subcube, which is taken 64 states at a time. Forward closures
// use a work list. Backward ones take the components in Tarjan's order, successors first, so no fixpoint
// repeats a pass. Asynchronous transitions are mixed ones too, so the store's much quicker fixpoints go first
// and leave less to search.

#include "engine/spaces/update_modes.hpp"

#include <mutex>

#include "engine/explicit/state_graphs.hpp"
#include "engine/spaces/flip_counts.hpp"

namespace catchment {
namespace {

class MixedSpace final : public StateSpace {
 public:
  MixedSpace(Subnetwork network, std::shared_ptr<Store> store)
      : StateSpace(std::move(network), std::move(store)), rules_(bit_network(), run()) {}

  std::vector<State> next_states(const State& state) const override {
    std::vector<State> next;
    for (const Variable v : unstable_in(state)) {
      for (std::size_t i = 0, earlier = next.size(); i < earlier; ++i) next.push_back(State(next[i]).flip(v));
      next.push_back(State(state).flip(v));
    }
    return next;
  }

  StateSet step(Direction direction, const StateSet& set) const override {
    const Bitmap moved = direction == Direction::Forward ? step_forward(set) : step_backward(set);
    return from_bitmap(moved) | (set & steady_states());
  }

  StateSet close(Direction direction, const StateSet& set, const StateSet& within) const override {
    StateSet start = wrap(store()->close(direction, set.handle_in(*store()), within.handle_in(*store())));
    const StateSet rest = within - start;
    if (start.empty() || rest.empty()) return start;
    return direction == Direction::Backward ? until(rest, start, false) : spread(start, rest);
  }

  StateSet trim(Direction direction, const StateSet& set, const StateSet& held) const override {
    const StateSet kept = held | steady_states();
    const StateSet sure = wrap(store()->trim(direction, set.handle_in(*store()), kept.handle_in(*store())));
    if (direction == Direction::Backward) return until(set - sure, sure, true);
    Bitmap cycles = sure.to_bitmap();
    for_each_component(set - sure, [&](std::span<const StateNumber> members) {
      if (members.size() == 1) return;
      for (const StateNumber state : members) cycles.set(state);
    });
    return close(Direction::Forward, from_bitmap(cycles), set);
  }

  std::vector<Flip> flips(const StateSet& from, const StateSet& to) const override {
    const Bitmap targets = to.to_bitmap();
    const auto add = [&](FlipCounts& counts, StateNumber state, StateNumber unstable) {
      Subcube(state, unstable).for_each_word([&](StateNumber word, std::uint64_t mask) {
        if (const std::uint64_t hit = targets.words()[word] & mask; hit != 0)
          counts.add_transitions(state, word, hit);
      });
    };
    return count_flips(rules_, from.to_bitmap(), add).flips(bit_network());
  }

 private:
  std::span<const StateNumber> unstable() const {
    if (!unstable_) unstable_ = rules_.table(all().to_bitmap());
    return unstable_->items();
  }

  Bitmap step_backward(const StateSet& set) const {
    const Bitmap targets = set.to_bitmap();
    Bitmap result(run(), rules_.bits());
    rules_.scan(all().to_bitmap(), [&](StateBatch& batch) {
      batch.for_each([&](StateNumber state, StateNumber unstable) {
        if (Subcube(state, unstable).meets(targets)) result.set(state);
      });
    });
    return result;
  }

  Bitmap step_forward(const StateSet& set) const {
    Bitmap result(run(), rules_.bits());
    std::mutex mutex;
    rules_.scan(set.to_bitmap(), [&](StateBatch& batch) {
      Bitmap share(run(), rules_.bits());
      const std::span<std::uint64_t> words = share.words();
      batch.for_each([words](StateNumber state, StateNumber unstable) {
        Subcube(state, unstable).for_each_word([words](StateNumber word, std::uint64_t mask) {
          words[word] |= mask;
        });
      });
      const std::lock_guard lock(mutex);
      for (std::size_t word = 0; word < words.size(); ++word) result.words()[word] |= words[word];
    });
    return result;
  }

  /// `start`, and the states of `rest` that it reaches through `rest`.
  StateSet spread(const StateSet& start, const StateSet& rest) const {
    const std::span<const StateNumber> table = unstable();
    Bitmap unreached = rest.to_bitmap();
    const std::span<std::uint64_t> words = unreached.words();
    ReservedVector<StateNumber> pending(run(), kSearchingStates);
    Poller poller(run());
    start.to_bitmap().for_each([&](StateNumber root) {
      for (pending.push_back(root); !pending.empty(); poller.step()) {
        const StateNumber state = pending.back();
        pending.pop_back();
        Subcube(state, table[state]).for_each_word([&](StateNumber word, std::uint64_t mask) {
          const std::uint64_t fresh = words[word] & mask;
          if (fresh == 0) return;
          words[word] ^= fresh;
          for_each_bit(fresh, [&](unsigned bit) { pending.push_back(word * 64 + bit); });
        });
      }
    });
    return start | (rest - from_bitmap(unreached));
  }

  /// `goal`, and the states with a path in `path` that meets `goal` or, if `or_for_ever`, a cycle.
  StateSet until(const StateSet& path, const StateSet& goal, bool or_for_ever) const {
    const std::span<const StateNumber> table = unstable();
    Bitmap accepted = goal.to_bitmap();
    Poller poller(run());
    const auto leads_on = [&](StateNumber state) {
      poller.step();
      return Subcube(state, table[state]).meets(accepted);
    };
    for_each_component(path, [&](std::span<const StateNumber> members) {
      if (!(or_for_ever && members.size() > 1) && std::none_of(members.begin(), members.end(), leads_on))
        return;
      for (const StateNumber state : members) accepted.set(state);
    });
    return from_bitmap(accepted);
  }

  template <typename Visit>
  void for_each_component(const StateSet& set, Visit visit) const {
    const Bitmap within = set.to_bitmap();
    MixedGraph graph(run(), unstable(), within);
    ComponentSearch search(graph, run());
    within.for_each([&](StateNumber root) { search.explore(root, visit); });
  }

  UnstableBits rules_;
  mutable std::optional<ReservedVector<StateNumber>> unstable_;
};

}  // namespace

std::unique_ptr<StateSpace> make_mixed_space(Subnetwork network, std::shared_ptr<Store> store) {
  return std::make_unique<MixedSpace>(std::move(network), std::move(store));
}

}  // namespace catchment
