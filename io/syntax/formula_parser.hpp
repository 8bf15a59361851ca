#pragma once

#include <string>
#include <string_view>

#include "engine/model/model.hpp"
#include "graph/logic/formula.hpp"
#include "io/syntax/formula_names.hpp"

namespace catchment {

/// Sets of states that formulas may name, each as the condition that holds in just its members.
using NamedSets = std::vector<std::pair<std::string, Expression>>;

/// Parses CTL formulas that may use names defined earlier. It throws InputError, with a message that starts
/// with `source` and points at the column. The network and the levels must outlive the parser.
class FormulaParser {
 public:
  FormulaParser(const Network& network, const Levels& levels, const NamedSets& sets = {});

  /// Lets `name` stand for the formula `text` from now on.
  void define(const std::string& name, std::string_view text, std::string_view source);

  Formula formula(std::string_view text, std::string_view source);
  /// Refuses temporal operators.
  Expression expression(std::string_view text, std::string_view source);

 private:
  FormulaNames names_;
  FormulaBuilder builder_;
};

}  // namespace catchment
