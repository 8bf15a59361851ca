#pragma once

#include <cstdint>
#include <vector>

#include "engine/spaces/state_space.hpp"
#include "graph/diagrams/index_list.hpp"

namespace catchment {

/// A partition of states by what they can reach, with the transitions between its sets.
struct Diagram {
  struct Set {
    IndexList members;  ///< What exactly these states can reach.
    Count size;
  };
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    Count border;             ///< The states of `from` with a successor in `to`.
    std::vector<Flip> flips;  ///< It is empty unless flips were asked for.
  };
  std::vector<Set> sets;    ///< In results, they are sorted by list_less.
  std::vector<Edge> edges;  ///< In results, they are sorted by `from` and `to`.
};

/// The index of the set with these members, in a diagram that has it and is in the order of results.
std::uint32_t index_of_set(const Diagram& diagram, const IndexList& members);

/// Puts sets and edges in the order of results, and returns the new index of each set.
IndexList sort_diagram(Diagram& diagram);

/// Adds `times` each of `flips` to `sum`, which stays sorted by variable and value.
void add_flips(std::vector<Flip>& sum, const std::vector<Flip>& flips, const Count& times = 1);

/// Appends `part` with each member m replaced by `rename[m]`. Unlike DiagramSum it joins no sets, so the new
/// members must differ from each other and from those of `whole`.
void append_diagram(Diagram& whole, Diagram part, const IndexList& rename);

/// Adds up diagrams of disjoint sets of states: sets with equal members are one set, and so are their edges.
class DiagramSum {
 public:
  DiagramSum();
  ~DiagramSum();
  /// Adds `part` with each member m replaced by `rename[m]`, and each count multiplied by `times`.
  void add(const Diagram& part, const IndexList& rename, const Count& times = 1);
  /// The sum, in the order of results.
  Diagram finish() const;

 private:
  struct Quotient;
  std::unique_ptr<Quotient> quotient_;
};

}  // namespace catchment
