#include "engine/search/explicit_cycles.hpp"

#include "engine/explicit/ranks.hpp"
#include "engine/explicit/state_graphs.hpp"
#include "engine/search/explicit_summary.hpp"
#include "engine/spaces/flip_counts.hpp"

namespace catchment {
namespace {

struct ExplicitState {
  StateNumber state = 0;
  StateNumber unstable = 0;
};

/// The asynchronous transitions within a set. Nodes are ranks, so that memory follows the set's size.
class PartGraph : public NodeMarks {
 public:
  PartGraph(const UnstableBits& rules, const Bitmap& part, const Ranks& ranks)
      : NodeMarks(rules.run(), ranks.size()),
        part_(part),
        ranks_(ranks),
        nodes_(rules.run(), kSearchingStates, ranks.size()) {
    rules.scan(part, [&](StateBatch& batch) {
      batch.for_each([&](StateNumber state, StateNumber unstable) {
        nodes_[ranks[state]] = {state, unstable};
      });
    });
  }

  ExplicitState at(std::uint32_t node) const { return nodes_[node]; }
  StateNumber start(std::uint32_t node) const {
    StateNumber staying = 0;
    for_each_bit(nodes_[node].unstable, [&](unsigned bit) {
      staying |= static_cast<StateNumber>(part_.test(nodes_[node].state ^ (1U << bit))) << bit;
    });
    return staying;
  }
  bool descend(std::uint32_t node, StateNumber& cursor, std::uint32_t& low, std::uint32_t& next) const {
    while (cursor != 0) {
      next = ranks_[nodes_[node].state ^ (cursor & -cursor)];
      cursor &= cursor - 1;
      if (meet(next, low)) return true;
    }
    return false;
  }

 private:
  const Bitmap& part_;
  const Ranks& ranks_;
  ReservedVector<ExplicitState> nodes_;
};

class ComponentRecorder {
 public:
  ComponentRecorder(const BitNetwork& network, Update update, const Run& run, CycleTally& tally)
      : network_(network),
        update_(update),
        summariser_(network),
        poller_(run),
        inside_(run, network.bits()),
        tally_(tally) {}

  /// `at(node)` gives a member's ExplicitState.
  template <typename At>
  void record(std::span<const std::uint32_t> members, At at) {
    if (members.size() == 1) return;
    tally_.count(1, members.size());
    if (!tally_.may_keep(members.size())) return;
    ExplicitSummary gathered;
    for (const std::uint32_t node : members) summariser_.add(gathered, at(node).state);
    ComponentSummary summary = summariser_.finish(gathered);
    if (!tally_.may_keep(summary)) return;
    FlipCounts exits;
    for (const std::uint32_t node : members) inside_.set(at(node).state);
    for (const std::uint32_t node : members) {
      poller_.step();
      count_exits(at(node), exits);
    }
    for (const std::uint32_t node : members) inside_.reset(at(node).state);
    tally_.keep({std::move(summary), exits.flips(network_)});
  }

 private:
  void count_exits(ExplicitState from, FlipCounts& exits) const {
    if (update_ == Update::Mixed) {
      Subcube(from.state, from.unstable).for_each_word([&](StateNumber word, std::uint64_t mask) {
        const std::uint64_t outside = mask & ~inside_.words()[word];
        if (outside != 0) exits.add_transitions(from.state, word, outside);
      });
      return;
    }
    for_each_bit(from.unstable, [&](unsigned bit) {
      const StateNumber next = from.state ^ (1U << bit);
      if (!inside_.test(next)) exits.add_transition(from.state, next);
    });
  }

  const BitNetwork& network_;
  Update update_;
  Summariser summariser_;
  Poller poller_;
  Bitmap inside_;
  CycleTally& tally_;
};

}  // namespace

void tally_explicit_cycles(const BitNetwork& network, Update update, const Bitmap& part, const Run& run,
                           CycleTally& tally) {
  const UnstableBits rules(network, run);
  ComponentRecorder recorder(network, update, run, tally);
  if (update == Update::Mixed) {
    const ReservedVector<StateNumber> unstable = rules.table(part);
    const auto at = [&](StateNumber state) { return ExplicitState{state, unstable[state]}; };
    MixedGraph graph(run, unstable.items(), part);
    ComponentSearch search(graph, run);
    part.for_each(
        [&](StateNumber root) { search.explore(root, [&](auto members) { recorder.record(members, at); }); });
    return;
  }
  const Ranks ranks(run, part);
  PartGraph graph(rules, part, ranks);
  const auto at = [&](std::uint32_t node) { return graph.at(node); };
  ComponentSearch search(graph, run);
  for (std::uint32_t root = 0; root < ranks.size(); ++root) {
    search.explore(root, [&](auto members) { recorder.record(members, at); });
  }
}

}  // namespace catchment
