#pragma once

#include <functional>
#include <span>

#include "engine/model/expression.hpp"

namespace catchment {

/// Whether some state makes `expression` true. Small expressions are decided by their truth table, and the
/// others by CaDiCaL. Throws LimitError for one so hard that the solver gives up.
bool is_satisfiable(const Expression& expression);

/// Calls `visit` for each state of `size` variables that makes `expression` true and has only some of
/// `variables` on, which must include all that it reads. Returns whether that came to its end: `visit` stops
/// it by returning false, and the solver may give up.
bool for_each_solution(const Expression& expression, std::span<const Variable> variables, std::size_t size,
                       const std::function<bool(const State&)>& visit);

}  // namespace catchment
