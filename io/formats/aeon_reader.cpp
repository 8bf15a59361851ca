// Reads AEON's regulations ("A -> B") and rules ("$B: A"). Whatever would make the network partly unknown is
// refused, except for a variable with no regulator and no rule, which is an input.
#include <fmt/core.h>

#include <map>
#include <set>

#include "io/formats/network_draft.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr Dialect kAeonDialect{
    .exclusion = Dialect::Xor::Tightest, .implications = true, .leading_digits = true};

class AeonReader {
 public:
  explicit AeonReader(const SourceText& source) : source_(source), draft_(source) {}

  ModelFile read() {
    for (std::string_view text = source_.text(); !text.empty();) {
      std::string_view line = take_line(text);
      if (take_symbol(line, "$")) {
        note_rule(line);
      } else if (!line.empty()) {
        read_regulation(line);
      }
    }
    for (const auto& [target, name] : regulated_) {
      if (draft_.is_declared(name)) continue;
      source_.refuse(name,
                     fmt::format("'{0}' has regulators but no rule, so its function is unknown. Add a line "
                                 "'${0}: ...'",
                                 name));
    }
    for (const auto& [name, rule] : rules_) read_rule(name, rule);
    return draft_.finish();
  }

 private:
  std::string_view take_name(std::string_view& line) const {
    const std::string_view name = take_word(line);
    if (name.empty()) source_.expected(line, "the name of a variable", "A line is 'A -> B' or '$B: rule'");
    if (name == "0" || name == "1" || is_word(name, {"true", "false"})) {
      source_.refuse(name, shown(name) + " is a constant, so it cannot name a variable. Rename it");
    }
    return name;
  }

  void note_rule(std::string_view line) {
    const std::string_view name = take_name(line);
    if (!take_symbol(line, ":")) source_.expected(line, "':' after the target", "A rule is '$B: A & !C'");
    draft_.declare(name, name);
    rules_.emplace_back(name, line);
  }

  void read_regulation(std::string_view line) {
    const std::string_view from = take_name(line);
    if (!take_symbol(line, "->") && !take_symbol(line, "-|") && !take_symbol(line, "-?")) {
      source_.expected(line, "'->', '-|' or '-?'",
                       "A line is 'A -> B' or '$B: rule', and a comment starts with '#'");
    }
    take_symbol(line, "?");
    const std::string_view to = take_name(line);
    if (!line.empty()) source_.expected(line, "the end of the regulation", "Write one on each line");
    const Variable regulator = draft_.mention(from, from);
    const Variable target = draft_.mention(to, to);
    regulations_.emplace(regulator, target);
    regulated_.emplace(target, to);
  }

  void read_rule(std::string_view name, std::string_view rule) {
    const Variable target = *draft_.find(name);
    ExpressionBuilder builder;
    RuleScope scope = draft_.scope(builder);
    scope.defines = [&](std::string_view word) { return draft_.find(word).has_value(); };
    scope.operand = [&](std::string_view word) {
      const auto regulator = draft_.find(word);
      if (!regulator || !regulations_.contains({*regulator, target})) {
        const std::string problem = regulator ? "is not declared as its regulator"
                                              : "is no variable, and so would be an unknown parameter";
        source_.refuse(
            word,
            fmt::format("{0} in the rule of '{1}' {2}. Correct the name, or declare its regulation of '{1}'",
                        shown(word), name, problem));
      }
      return builder.variable(*regulator);
    };
    draft_.define(target, builder.build(take_rule(rule, kAeonDialect, scope, builder)));
  }

  const SourceText& source_;
  NetworkDraft draft_;
  std::vector<std::pair<std::string_view, std::string_view>> rules_;
  std::set<std::pair<Variable, Variable>> regulations_;
  std::map<Variable, std::string_view> regulated_;  // Its name in its first regulation.
};

}  // namespace

ModelFile read_aeon(const SourceText& source) { return AeonReader(source).read(); }

}  // namespace catchment::formats
