#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/model/arithmetic.hpp"

namespace catchment::formats {

/// What the names of an arithmetic expression mean. Each function is given a part of its text.
struct ArithmeticScope {
  /// MaBoSS has logic, comparisons, `?:`, exp and log. BMA has var, min, max, avg, ceil, floor and abs.
  enum class Language { Maboss, Bma };
  Language language;
  /// A name with its `$` or `@`, or for BMA what stands in `var()`.
  std::function<Arithmetic::Id(std::string_view name)> operand;
  /// Whether the model has a variable of this name, even though it is spelt like a keyword.
  std::function<bool(std::string_view name)> defines;
  /// The start of a message about that part.
  std::function<std::string(std::string_view part)> place;
};

/// Parses the expression that starts `text`, with C's precedence and `xor` below `or`, and removes it. It
/// ends where no operator follows. Does not recurse. Throws InputError, or LimitError if it is too large.
Arithmetic::Id take_arithmetic(std::string_view& text, const ArithmeticScope& scope, Arithmetic& arithmetic);

}  // namespace catchment::formats
