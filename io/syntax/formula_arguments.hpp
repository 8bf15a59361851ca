#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/syntax/formula_parser.hpp"

// Formulas as options give them. In each, "@FILE" stands for the text of that file. All throw InputError.
namespace catchment {

/// Defines each "NAME=FORMULA" in turn.
void define_formulas(FormulaParser& parser, std::span<const std::string> definitions);

Formula parse_formula_argument(FormulaParser& parser, std::string_view argument, std::string_view option);

/// True in the states that fit `pattern`, which has 0, 1 or * for each variable.
Expression pattern_condition(std::string_view pattern);

/// The targets that one argument lists, separated by commas.
std::vector<std::string> split_targets(std::string_view argument);
/// An expression, or a state or pattern such as "01*".
Expression parse_target(FormulaParser& parser, std::size_t variables, std::string_view text);

}  // namespace catchment
