#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/spaces/state_space.hpp"
#include "graph/diagrams/diagram.hpp"

namespace catchment {

/// Reads the classes of consecutive state numbers, with -1 for a state that has none. Their count is a power
/// of two that divides the first. If it returns true, they are all equal, and it may have written only the
/// first.
using ClassReader = std::function<bool(std::uint64_t first, std::span<std::int32_t> classes)>;

/// Disjoint, non-empty classes of a space's states, each named by the list of what its states can reach. No
/// transition leads to a list that is not a subset. The space must outlive the partition.
class Partition {
 public:
  virtual ~Partition() = default;

  /// The classes, in no particular order, with sizes in the space's states.
  virtual const std::vector<Diagram::Set>& classes() const = 0;
  virtual StateSet states(std::size_t index) const = 0;
  /// The class of a state that has one. Several threads may call it at once.
  virtual std::size_t class_of(const State& state) const = 0;
  /// For reading the classes of all states, from several threads. The partition must outlive it.
  virtual ClassReader class_reader() const = 0;
  /// The edges between classes, in no particular order.
  virtual std::vector<Diagram::Edge> edges(bool with_flips) const = 0;
  /// The partition after each member m is replaced by `rename[m]`, and classes with equal lists are joined.
  virtual std::unique_ptr<Partition> renamed(const IndexList& rename) const = 0;
};

/// Splits `states` by each of the weak basins; a class lists the basins that hold it. States in none are left
/// out. Returns null if `go_on` refuses the number of classes so far.
std::unique_ptr<Partition> split_by_basins(const StateSpace& space, const StateSet& states,
                                           std::span<const StateSet> basins,
                                           const std::function<bool(std::size_t)>& go_on = {});

/// Splits each class by which classes its states can reach. A new class lists those, its own included.
std::unique_ptr<Partition> refine_partition(const StateSpace& space, const Partition& partition);

}  // namespace catchment
