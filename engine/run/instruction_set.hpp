#pragma once

#include <string_view>
#include <vector>

#include "engine/run/run.hpp"

namespace catchment {

/// The instruction sets that this processor can run, the best last.
std::vector<InstructionSet> supported_instruction_sets();

std::string_view instruction_set_name(InstructionSet set);

}  // namespace catchment
