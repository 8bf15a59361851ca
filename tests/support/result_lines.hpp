#pragma once

#include <string>
#include <vector>

#include "graph/cycles/cycles.hpp"

namespace catchment::testing {

/// Results are compared as lines of text, so that a failure shows the first figure that differs.
using ResultLines = std::vector<std::string>;

ResultLines result_lines(const Analysis& analysis);
ResultLines result_lines(const CycleAnalysis& result);
void require_same_lines(const ResultLines& found, const ResultLines& expected);

}  // namespace catchment::testing
