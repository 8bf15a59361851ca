#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/base/errors.hpp"
#include "engine/run/run.hpp"

// The two programs that figures need. They run without a shell, and end with the run if it is cancelled or
// passes its deadline.
namespace catchment {

/// A program is missing or has failed. The message names its package.
class ProgramError : public InputError {
 public:
  using InputError::InputError;
};

/// What Graphviz's dot prints, given `input`. Throws ProgramError.
std::string run_graphviz(const std::vector<std::string>& arguments, std::string_view input, const Run& run);

/// What rsvg-convert prints, given `input`. Throws ProgramError.
std::string run_svg_converter(const std::vector<std::string>& arguments, std::string_view input,
                              const Run& run);

}  // namespace catchment
