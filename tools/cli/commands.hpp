#pragma once

#include "io/answers/request.hpp"

namespace catchment::cli {

struct Command {
  std::string name;  ///< That of its question, or "merge".
  Texts examples;    ///< For the help, each without "catchment NAME".
};

/// In the order of the help.
const std::vector<Command>& commands();

using OptionGroups = std::vector<std::pair<std::string, std::vector<Parameter>>>;

/// All that the command accepts, under the headings of its help.
OptionGroups options_of(const Command& command);
std::string summary_of(const Command& command);

}  // namespace catchment::cli
