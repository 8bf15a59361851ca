#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/expression.hpp"

namespace catchment::formats {

/// How a format spells expressions.
struct Spelling {
  struct Operator {
    std::string_view open, between, close;
  };
  std::array<std::string_view, 2> constants;
  Operator negation, conjunction, disjunction, exclusion;
  /// Whether the outermost binary operator goes without its `open` and `close`.
  bool bare_root = true;
};

/// Infix operators, with parentheses wherever two different ones meet, so that no precedence is relied on.
constexpr Spelling infix_spelling(std::string_view no, std::string_view yes, std::string_view exclusion) {
  return {{no, yes}, {"!", "", ""}, {"(", " & ", ")"}, {"(", " | ", ")"}, {"(", exclusion, ")"}};
}

/// The text that stands for a gate, by its position. Every variable needs one; other gates give nullptr to be
/// written out.
using GateText = std::function<const std::string*(std::uint32_t gate)>;

/// Appends the gate `root` of `expression` to `text`, without recursion. A shared gate is written at each
/// use, so this throws LimitError once `text` passes the size of the largest file.
void append_expression(std::string& text, const Expression& expression, std::uint32_t root,
                       const Spelling& spelling, const GateText& gate_text);

/// As above, for a whole expression and the text of each variable.
void append_expression(std::string& text, const Expression& expression, const Spelling& spelling,
                       const std::vector<std::string>& variables);

/// How many gates have each gate as an operand.
std::vector<std::uint32_t> gate_uses(const Expression& expression);

/// The same function with no Xor gate. Written out, a chain of n exclusive ors has about n² operands.
Expression without_exclusions(const Expression& expression);

}  // namespace catchment::formats
