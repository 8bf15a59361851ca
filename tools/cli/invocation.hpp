#pragma once

#include "tools/cli/command_line.hpp"

namespace catchment::cli {

/// Asks the command's question, prints the answer and writes its file. Errors are thrown.
void invoke(CommandLine line);

}  // namespace catchment::cli
