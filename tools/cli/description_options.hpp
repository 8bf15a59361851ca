#pragma once

#include <vector>

#include "graph/basins/analysis_expressions.hpp"
#include "tools/cli/invocation.hpp"

namespace catchment::cli {

Option max_terms_option();

/// `options`, followed by --expression, --max-terms and --list.
std::vector<Option> with_description_options(std::vector<Option> options);

DescriptionOptions description_options(const Invocation& call);

/// The sets that the output will show: all of them in JSON.
ChosenSets sets_to_describe(const Invocation& call, const Analysis& analysis);

}  // namespace catchment::cli
