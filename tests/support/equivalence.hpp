#pragma once

#include "engine/model/satisfiability.hpp"

namespace catchment {

inline bool equivalent(const Expression& a, const Expression& b) { return !is_satisfiable(a ^ b); }

}  // namespace catchment
