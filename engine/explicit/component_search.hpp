#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "engine/run/poller.hpp"
#include "engine/run/reserved_vector.hpp"

namespace catchment {

/// The purpose of a search's memory, for Reservation.
inline constexpr const char* kSearchingStates = "searching state by state";

/// Tarjan's search for strongly connected components, without recursion. A node *waits* from its first visit
/// until its component is complete, and its place among the waiting nodes serves as its index.
///
/// The graph keeps the marks, so that it can look at many successors at once. It has:
///   bool unvisited(node)
///   void enter(node, place) and void leave(node), as a node starts and stops waiting
///   uint32_t start(node), a cursor into the node's successors
///   bool descend(node, cursor&, low&, next&), which moves the cursor on to an unvisited successor, if there
///     is one, and lowers `low` to the place of each waiting successor that it passes
template <typename Graph>
class ComponentSearch {
 public:
  ComponentSearch(Graph& graph, const Run& run)
      : graph_(graph), poller_(run), waiting_(run, kSearchingStates), path_(run, kSearchingStates) {}

  /// Calls `visit(members)` for each new component that `root` reaches, after all that the component reaches.
  template <typename Visit>
  void explore(std::uint32_t root, Visit&& visit) {
    if (!graph_.unvisited(root)) return;
    Frame frame = enter(root);
    for (;;) {
      poller_.step();
      std::uint32_t next = 0;
      if (graph_.descend(waiting_[frame.place], frame.cursor, frame.low, next)) {
        path_.push_back(frame);
        frame = enter(next);
        continue;
      }
      if (frame.low == frame.place) {
        const std::span<const std::uint32_t> members = waiting_.items().subspan(frame.place);
        for (const std::uint32_t member : members) graph_.leave(member);
        visit(members);
        waiting_.truncate(frame.place);
      }
      if (path_.empty()) return;
      const std::uint32_t low = frame.low;
      frame = path_.back();
      frame.low = std::min(frame.low, low);
      path_.pop_back();
    }
  }

 private:
  struct Frame {
    std::uint32_t place;
    std::uint32_t low;
    std::uint32_t cursor;
  };

  Frame enter(std::uint32_t node) {
    const auto place = static_cast<std::uint32_t>(waiting_.size());
    waiting_.push_back(node);
    graph_.enter(node, place);
    return {place, place, graph_.start(node)};
  }

  Graph& graph_;
  Poller poller_;
  ReservedVector<std::uint32_t> waiting_;
  ReservedVector<Frame> path_;
};

/// The marks of a ComponentSearch as one word for each node, for graphs that take one successor at a time.
class NodeMarks {
 public:
  NodeMarks(const Run& run, std::size_t nodes) : marks_(run, kSearchingStates, nodes) {}

  bool unvisited(std::uint32_t node) const { return marks_[node] == 0; }
  void enter(std::uint32_t node, std::uint32_t place) { marks_[node] = place + 1; }
  void leave(std::uint32_t node) { marks_[node] = UINT32_MAX; }

 protected:
  /// Whether the search must descend to `successor`. If not, `low` takes account of it.
  bool meet(std::uint32_t successor, std::uint32_t& low) const {
    const std::uint32_t mark = marks_[successor];
    low = std::min(low, mark - 1);
    return mark == 0;
  }

 private:
  ReservedVector<std::uint32_t> marks_;
};

}  // namespace catchment
