#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace catchment::formats {

/// A label as a name that options and formulas can take: valid UTF-8, with one `_` for each run of blanks,
/// control characters and `, = " * \`. Empty if nothing is left, or if a character is unknown.
std::string usable_name(std::string_view label);

/// The ending that marks a van Ham bit, such as "_b2" or "_high"; empty if `name` has none.
std::string_view level_suffix(std::string_view name);

/// Whether BoolNet takes `name` for one of its functions. It finds those of time even within a name.
bool is_boolnet_keyword(std::string_view name);

/// For each of the distinct `names`, a distinct identifier of ASCII letters, digits and `_` that is not
/// `reserved`: the name itself if it is one. The bits of a multi-valued variable stay together.
std::vector<std::string> portable_names(std::span<const std::string> names,
                                        const std::function<bool(std::string_view)>& reserved);

}  // namespace catchment::formats
