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

struct Target {
  std::string label;  ///< As the user wrote it.
  Expression condition;
};

/// Each argument lists targets, separated by commas: expressions, or states and patterns such as "01*".
std::vector<Target> parse_targets(FormulaParser& parser, std::size_t variables,
                                  std::span<const std::string> arguments);

}  // namespace catchment
