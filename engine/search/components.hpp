#pragma once

#include "engine/search/cycle_tally.hpp"

namespace catchment {

class CycleSolver;

/// Finds the strongly connected components of two or more states, attractors included, of asynchronous and
/// mixed spaces. It remembers what the slices of one model have in common, and threads may share it.
class CycleFinder {
 public:
  explicit CycleFinder(const Run& run);
  ~CycleFinder();
  CycleTally tally(const StateSpace& space, std::size_t top) const;

 private:
  std::unique_ptr<CycleSolver> solver_;
};

/// The transitions that leave a component of an asynchronous network, in the form of StateSpace::flips.
std::vector<Flip> component_exits(const Subnetwork& network, const ComponentSummary& component,
                                  const Run& run);

}  // namespace catchment
