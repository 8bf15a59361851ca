#pragma once

#include <algorithm>

#include "engine/model/satisfiability.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

inline bool equivalent(const Expression& a, const Expression& b) { return !is_satisfiable(a ^ b); }

inline bool cover_holds(const Cover& cover, const State& state) {
  return std::ranges::any_of(cover, [&](const Term& term) {
    return std::ranges::all_of(term, [&](Assignment a) { return state[a.variable] == a.value; });
  });
}

}  // namespace catchment
