#pragma once

#include <optional>

#include "io/answers/arguments.hpp"

namespace catchment::cli {

struct CommandLine {
  std::string command;
  Arguments arguments;
  Texts words;  ///< As they were given, "catchment" first.
};

/// Returns nothing after printing the help or the version, and throws InputError for wrong usage.
std::optional<CommandLine> parse_command_line(const Texts& words);

}  // namespace catchment::cli
