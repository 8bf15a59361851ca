#pragma once

#include <optional>
#include <vector>

#include "engine/base/count.hpp"
#include "engine/model/expression.hpp"

namespace catchment {

/// A conjunction of values, sorted by variable.
using Term = std::vector<Assignment>;
/// A disjunction of terms.
using Cover = std::vector<Term>;

/// How to show a set of states, beyond its size.
struct DescriptionOptions {
  bool expression = false;
  /// A set whose cover needs more terms gets no expression.
  std::size_t max_terms = 1000;
  /// How many states to list.
  std::size_t list = 0;

  bool any() const { return expression || list > 0; }
};

struct SetDescription {
  /// Prime implicants, none of them redundant. It is empty if it was not asked for, or passes the limit.
  std::optional<Cover> cover;
  /// The smallest states.
  std::vector<State> states;
};

struct DescribedSet {
  Count size;
  SetDescription description;
};

}  // namespace catchment
