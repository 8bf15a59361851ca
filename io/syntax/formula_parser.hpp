#pragma once

#include <string>
#include <string_view>

#include "engine/model/model.hpp"
#include "graph/logic/formula.hpp"
#include "io/syntax/formula_names.hpp"

namespace catchment {

/// Parses a formula without temporal operators. `source`, such as "--from", starts any message, which points
/// at the column. Throws InputError.
Expression parse_expression(std::string_view text, const Network& network, const Levels& levels,
                            std::string_view source);

/// Parses CTL formulas that may use names defined earlier. Throws as parse_expression does. The network and
/// the levels must outlive the parser.
class FormulaParser {
 public:
  FormulaParser(const Network& network, const Levels& levels) : names_(network, levels) {}

  /// Lets `name` stand for the formula `text` from now on.
  void define(const std::string& name, std::string_view text, std::string_view source);
  /// Lets `name` stand for the states where `states` holds.
  void define(const std::string& name, const Expression& states);
  Formula formula(std::string_view text, std::string_view source);
  /// Refuses temporal operators.
  Expression expression(std::string_view text, std::string_view source);

 private:
  FormulaNames names_;
  FormulaBuilder builder_;
};

}  // namespace catchment
