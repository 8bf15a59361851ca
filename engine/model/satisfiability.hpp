#pragma once

#include "engine/model/expression.hpp"

namespace catchment {

/// Whether some state makes `expression` true. Small expressions are decided by their truth table, and the
/// others by CaDiCaL. Throws LimitError for one so hard that the solver gives up.
bool is_satisfiable(const Expression& expression);

}  // namespace catchment
