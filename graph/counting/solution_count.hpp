#pragma once

#include <span>

#include "engine/base/count.hpp"
#include "engine/model/expression.hpp"
#include "engine/run/run.hpp"

namespace catchment {

/// How many assignments to `variables` satisfy all of `constraints`, which must read no other variable. It is
/// quick where each constraint reads few variables, and fixing a few of those splits the rest into
/// independent parts.
Count count_solutions(std::span<const Expression> constraints, std::span<const Variable> variables,
                      const Run& run);

}  // namespace catchment
