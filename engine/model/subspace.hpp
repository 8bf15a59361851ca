#pragma once

#include <string>
#include <vector>

#include "engine/model/expression.hpp"

namespace catchment {

/// The states that agree with `state` outside `varying`. In `state`, the varying variables are 0.
struct Subspace {
  State state;
  State varying;

  bool operator==(const Subspace&) const = default;
  std::string pattern() const { return pattern_text(state, varying); }
  bool contains(const Subspace& other) const {
    return other.varying.is_subset_of(varying) && other.state - varying == state;
  }
  /// True in exactly its states.
  Expression condition() const {
    std::vector<Assignment> values;
    for_each_on(~varying, [&](Variable v) { values.push_back({v, state[v]}); });
    return Expression::cube(values);
  }
};

}  // namespace catchment
