#pragma once

// How options and calls are written in a shell.

#include <vector>

#include "io/text/spelling.hpp"

namespace catchment {

/// "--max-steps", or "KIND" for a positional argument. A switch that is `turned_off` starts with "--no-".
std::string flag_of(std::string_view option, bool turned_off = false);

/// The program's Spelling. The package uses it too, to give what the program would print.
std::string as_flags(const Mention& mention);

/// The words as a line for a POSIX shell, quoted where they need it.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace catchment
