#pragma once

#include <optional>
#include <vector>

#include "engine/search/component_summary.hpp"
#include "engine/spaces/state_space.hpp"

namespace catchment {

/// A strongly connected component of two or more states.
struct CyclicComponent {
  ComponentSummary summary;
  /// The transitions that leave it, where the search that found it could count them.
  std::optional<std::vector<Flip>> exits;
};

/// The order of results: largest first, and then by smallest state.
bool listed_before(const ComponentSummary& a, const ComponentSummary& b);

/// Counts components of two or more states, and keeps the first `top` of them by listed_before.
class CycleTally {
 public:
  CycleTally(const Run& run, std::size_t top) : reservation_(run, "listing the cycles"), top_(top) {}

  /// Counts some components, which have `states` in all.
  void count(const Count& components, const Count& states);
  /// Returns false if a component of this size is sure not to be among the first.
  bool may_keep(const Count& size) const { return top_ > 0 && size >= last_.size; }
  bool may_keep(const ComponentSummary& summary) const { return top_ > 0 && listed_before(summary, last_); }
  void keep(CyclicComponent component);

  const Count& components() const { return components_; }
  const Count& states() const { return states_; }
  /// The first components, in order.
  std::vector<CyclicComponent>& sorted();

 private:
  Reservation reservation_;
  std::size_t top_;
  Count components_;
  Count states_;
  // No component after this one is among the first. Its size is 0 until that is known.
  ComponentSummary last_;
  std::vector<CyclicComponent> kept_;
};

}  // namespace catchment
