#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/model/expression.hpp"

namespace catchment::formats {

/// How the rules of a format differ from those that all share: names, parentheses, 0, 1, true, false, and
/// `!`, `~`, `not`, `&`, `&&`, `and`, `|`, `||`, `or`, the words in any case.
struct Dialect {
  enum class Xor { Absent, Tightest, Loosest };
  Xor exclusion = Xor::Absent;       ///< Where `^` and `xor` stand among the binary operators.
  bool implications = false;         ///< `=>` and `<=>`.
  bool functions = false;            ///< BoolNet's all, any, maj, sumgt, sumlt and sumis.
  bool leading_digits = false;       ///< Whether a name may start with a digit.
  std::string_view name_characters;  ///< Besides letters, digits and `_`.
  std::string_view terminators;      ///< Each ends the rule where an operator could stand.
};

/// What the names of a rule mean. Each function is given a part of the rule's text.
struct RuleScope {
  std::function<ExpressionBuilder::Id(std::string_view name)> operand;
  /// Whether the model has a variable of this name, even though it is spelt like a keyword or a number.
  std::function<bool(std::string_view name)> defines;
  /// The start of a message about that part.
  std::function<std::string(std::string_view part)> place;
};

[[noreturn]] void refuse_too_deep(std::string_view place);

/// Parses the rule that starts `text` and removes it, leaving nothing or a terminator. Does not recurse.
/// Throws InputError, or LimitError if it is nested too deeply.
ExpressionBuilder::Id take_rule(std::string_view& text, const Dialect& dialect, const RuleScope& scope,
                                ExpressionBuilder& builder);

}  // namespace catchment::formats
