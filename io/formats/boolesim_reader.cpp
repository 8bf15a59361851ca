// Reads BooleSim's "A = B && !C", and the same with words for operators, as papers print it.
#include "io/formats/network_draft.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {

ModelFile read_boolesim(SourceText& source) {
  constexpr std::string_view kForm =
      "A rule is 'A = B && !C' on one line, and a comment starts with '#' or '//'";
  blank_comments(source);
  NetworkDraft draft(source);
  // Targets come first, since one named like a keyword changes how the rules read.
  std::vector<std::pair<Variable, std::string_view>> rules;
  for (std::string_view text = source.text(); !text.empty();) {
    std::string_view line = take_line(text);
    if (line.empty()) continue;
    const std::string_view start = line;
    const std::string_view name = take_word(line);
    if (name.empty() || is_digit(name[0]) || is_word(name, {"true", "false"}))
      source.expected(start, "the name of a variable", kForm);
    if (!take_symbol(line, "=")) source.expected(line, "'=' after " + shown(name), kForm);
    if (line.ends_with(';')) line.remove_suffix(1);
    rules.emplace_back(draft.declare(name, name), line);
  }
  for (auto& [target, rule] : rules) {
    if (is_word(rule, {"random"}) && !draft.is_declared(rule)) {
      source.refuse(rule,
                    "'Random' is a start value of BooleanNet, but this file has no rule with a star, such as "
                    "'A* = B and not C'. Add the rules");
    }
    draft.define(target, draft.take_expression(rule, {}));
  }
  return draft.finish();
}

}  // namespace catchment::formats
