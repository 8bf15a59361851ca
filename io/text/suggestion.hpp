#pragma once

#include <span>
#include <string>
#include <string_view>

namespace catchment {

/// The fewest characters to insert, delete, replace or swap with a neighbour, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// " Did you mean 'X'?" for the candidate nearest to `given`, or "" if there are no candidates.
std::string did_you_mean(std::string_view given, std::span<const std::string> candidates);

}  // namespace catchment
