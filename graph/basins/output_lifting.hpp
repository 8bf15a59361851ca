#pragma once

#include "engine/search/component_summary.hpp"
#include "engine/slices/slices.hpp"

// What outputs add to a cyclic attractor that was found without them: its size, pattern and cycle-free basin.
namespace catchment {

/// A set of a slice's states, in a space that lacks the variables whose values all its members share.
struct PinnedSet {
  StateSet states;
  std::vector<Assignment> pinned;

  std::optional<Expression> to_expression(std::size_t max_gates) const;
};

/// The attractor of `slice` that holds `member`, given that only the variables of `may_vary` can change in
/// it.
PinnedSet attractor_around(const Slice& slice, const State& member, const State& may_vary, const Run& run);

ComponentSummary outline_of(const PinnedSet& attractor);

/// The cycle-free basin of a cyclic attractor, outputs included. `core` is the slice's space without them.
PinnedSet cycle_free_with_outputs(const Slice& slice, const SliceSpace& core,
                                  const ComponentSummary& attractor);

}  // namespace catchment
