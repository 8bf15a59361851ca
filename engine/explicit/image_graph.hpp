#pragma once

#include <utility>

#include "engine/explicit/unstable_bits.hpp"
#include "engine/run/poller.hpp"

namespace catchment {

/// The synchronous successors of `states`.
Bitmap synchronous_image(const UnstableBits& rules, const Bitmap& states);

/// The synchronous transitions among the states that have a predecessor. Every path is among them after one
/// step, and in most networks they are a few per cent of all states. Nodes are those states' ranks.
class ImageGraph {
 public:
  using Node = std::uint32_t;

  /// `states` must be closed under transitions.
  ImageGraph(const UnstableBits& rules, const Bitmap& states);

  Node next(Node node) const { return next_[node]; }
  /// Calls `visit(node, state)` for each node, in order.
  template <typename Visit>
  void for_each(Visit visit) const {
    Poller poller(run_);
    Node node = 0;
    image_.for_each([&](StateNumber state) {
      poller.step();
      visit(node++, state);
    });
  }

  Bitmap no_nodes() const { return {run_, static_cast<unsigned>(std::bit_width(next_.size()))}; }
  Bitmap nodes_of(const Bitmap& states) const;
  Bitmap states_of(const Bitmap& nodes) const;

  /// Follows each node's path to its *end*: the first node that is `settled`, or else one on its cycle, for
  /// which `close_cycle(end)` is called. Then `inherit(node, end)` is called for each node on the way, which
  /// is settled from then on. The cost is two steps for each node, however long the paths are.
  template <typename CloseCycle, typename Inherit>
  void settle(Bitmap settled, CloseCycle close_cycle, Inherit inherit) const {
    Poller poller(run_);
    constexpr std::size_t kAhead = 32;
    Bitmap on_path = no_nodes();
    for (std::size_t start = 0; start < next_.size(); ++start) {
      if (start + kAhead < next_.size()) {
        const Node soon = next_[start + kAhead];
        __builtin_prefetch(&next_[soon]);
        __builtin_prefetch(&settled.words()[soon / 64]);
      }
      auto end = static_cast<Node>(start);
      for (; !settled.test(end) && !on_path.test(end); end = next_[end]) {
        poller.step();
        on_path.set(end);
      }
      if (!settled.test(end)) close_cycle(end);
      for (auto node = static_cast<Node>(start); on_path.test(node);) {
        poller.step();
        on_path.reset(node);
        settled.set(node);
        inherit(std::exchange(node, next_[node]), end);
      }
    }
  }

  /// Adds the nodes of the cycle through `node` to `nodes`.
  void mark_cycle(Node node, Bitmap& nodes) const;

  struct Cycles {
    std::uint64_t count = 0;
    Bitmap nodes;                           ///< The nodes on a cycle.
    ReservedVector<std::uint32_t> reached;  ///< For each node, the number of the cycle that it ends in.
  };
  /// Finds the cycles. To save memory, each node's cycle number overwrites its successor, so afterwards only
  /// for_each() may be called on the graph.
  Cycles take_cycles();

 private:
  Run run_;
  unsigned bits_;
  Bitmap image_;
  ReservedVector<Node> next_;
};

}  // namespace catchment
