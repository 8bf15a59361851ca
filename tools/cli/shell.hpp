#pragma once

// How options and calls are written in a shell.

#include "io/answers/arguments.hpp"
#include "io/text/spelling.hpp"

namespace catchment::cli {

/// "--max-steps", or "KIND" for a positional argument. A switch that is `turned_off` starts with "--no-".
std::string flag_of(std::string_view option, bool turned_off = false);

/// The program's Spelling.
std::string as_flags(const Mention& mention);

/// The words as a line for a POSIX shell, quoted where they need it.
std::string shell_line(const Texts& words);

}  // namespace catchment::cli
