#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/model/model.hpp"
#include "engine/sets/store.hpp"
#include "graph/logic/formula.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

/// A set of a model's states as a plain value. It refers to no store, so it may outlive anything, move
/// between threads and processes, and go into any formula as an atom.
struct StateRegion {
  /// True in exactly the members. It is a BDD written as gates, so no sequence of operations makes it larger
  /// than its set needs.
  Expression condition;
  Count size;
};

/// The states that satisfy `formula`. Throws LimitError if the set is too intricate to hold.
StateRegion region_satisfying(const Model& model, const Run& run, const Formula& formula);
/// The admissible states in which any of `conditions` holds, whatever the model's `from` says.
StateRegion region_matching(const Model& model, const Run& run, std::span<const Expression> conditions);
/// States whose weak and strong basins are those of the attractors that hold `members`. Unlike the
/// attractors, they leave the outputs free, so that questions about them can leave those out.
StateRegion region_without_outputs(const Model& model, const Run& run, std::span<const State> members);
StateRegion combine_regions(const Model& model, const Run& run, SetOperation operation, const StateRegion& a,
                            const StateRegion& b);

/// The first `limit` members, by state_less, that come after `last` if that is given.
std::vector<State> region_members(const Model& model, const Run& run, const StateRegion& region,
                                  const std::optional<State>& last, std::size_t limit);
/// An irredundant cover of prime implicants. Returns nothing if it needs more than `max_terms`.
std::optional<Cover> region_cover(const Model& model, const Run& run, const StateRegion& region,
                                  std::size_t max_terms);

}  // namespace catchment
