#pragma once

#include <string>

#include "engine/model/network.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

/// A variable's name as formulas spell it: in double quotes unless it is a plain identifier.
std::string formula_name(std::string_view name);

/// The cover with common factors drawn out, in names, 0, 1, !, &, | and parentheses.
std::string cover_text(const Cover& cover, const Network& network);

}  // namespace catchment
