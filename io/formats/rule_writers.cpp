// Writes "target, rule" lines with only !, & and |, which every reader of .bnet takes.
#include <fmt/core.h>

#include "io/formats/expression_text.hpp"
#include "io/formats/signed_regulators.hpp"
#include "io/formats/writers.hpp"

namespace catchment::formats {

std::string bnet_text(const Export& exported) {
  std::string text = exported.comments("# ") + "targets, factors\n";
  for (Variable v = 0; v < exported.rules.size(); ++v) {
    text += exported.identifiers[v] + ", ";
    append_expression(text, without_exclusions(exported.rules[v]), infix_spelling("0", "1", ""),
                      exported.identifiers);
    text += '\n';
  }
  return text;
}

// Writes each rule after the regulations that AEON wants declared for it.

std::string aeon_text(const Export& exported) {
  std::string text = exported.comments("# ");
  for (Variable v = 0; v < exported.rules.size(); ++v) {
    // The last "?" lets a regulator have no effect, since one may occur in a rule that does not depend on it.
    for (const auto [regulator, sign] : signed_regulators(exported.rules[v])) {
      const char head = sign == Sign::Positive ? '>' : sign == Sign::Negative ? '|' : '?';
      text += fmt::format("{} -{}? {}\n", exported.identifiers[regulator], head, exported.identifiers[v]);
    }
    text += fmt::format("${}: ", exported.identifiers[v]);
    append_expression(text, exported.rules[v], infix_spelling("false", "true", " ^ "), exported.identifiers);
    text += '\n';
  }
  return text;
}

}  // namespace catchment::formats
