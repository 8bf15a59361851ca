// Reads BooleanNet's rules ("1: A* = B and not C"). Start values and rank labels describe a simulation, not
// the network, so they are reported and left out.
#include <fmt/core.h>

#include "engine/base/mention.hpp"
#include "io/formats/network_draft.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr Dialect kBooleanNetDialect{.name_characters = "+-"};

class BooleanNetReader {
 public:
  explicit BooleanNetReader(const SourceText& source) : source_(source), draft_(source) {}

  ModelFile read() {
    // Targets come first, since the rules and start values are read in their light.
    for_each_line([&](std::string_view name, std::string_view, bool is_rule) {
      if (is_rule) draft_.declare(name, name);
      has_rule_ = has_rule_ || is_rule;
    });
    for_each_line([&](std::string_view name, std::string_view value, bool is_rule) {
      is_rule ? read_rule(name, value) : read_start_value(name, value);
    });
    if (!has_rule_)
      source_.refuse(source_.text(), "the file has no rule. A rule has a star: 'A* = B and not C'");
    draft_.note_names(
        "Start values are ignored, since every state is analysed (" + mention("from") + " restricts that)",
        started_);
    if (!other_rank_.empty()) {
      draft_.warn(other_rank_, [] {
        return "the rules have unequal rank labels, which are ignored: only the update mode decides the "
               "order of "
               "updates";
      });
    } else if (labelled_) {
      draft_.note("The rank labels are all equal, and are ignored.");
    }
    return draft_.finish();
  }

 private:
  template <typename Visit>
  void for_each_line(Visit visit) {
    for (std::string_view text = source_.text(); !text.empty();) {
      std::string_view line = take_line(text);
      if (line.empty()) continue;
      const std::string_view start = line;
      const auto rank = take_rank(line);
      const std::string_view name = take_name(line);
      const bool is_rule = take_symbol(line, "*");
      if (!take_symbol(line, "=")) {
        source_.expected(line, "'* =' after " + shown(name),
                         "A rule is 'A* = B and not C', and a comment starts with '#'");
      }
      if (is_rule) {
        labelled_ = labelled_ || rank;
        if (!first_rank_) first_rank_ = rank.value_or(1);
        if (first_rank_ != rank.value_or(1) && other_rank_.empty()) other_rank_ = start;
      }
      visit(name, line, is_rule);
    }
  }

  static std::optional<unsigned> take_rank(std::string_view& line) {
    std::string_view rest = line;
    const auto rank = whole_number(take_word(rest));
    if (!rank || !take_symbol(rest, ":")) return std::nullopt;
    line = rest;
    return rank;
  }

  std::string_view take_name(std::string_view& line) const {
    if (line.empty() || !is_word_character(line[0]) || is_digit(line[0])) {
      source_.expected(line, "a name, which starts with a letter or '_'");
    }
    const std::string_view name = take_word(line, kBooleanNetDialect.name_characters);
    if (is_word(name, {"true", "false", "random"})) {
      source_.refuse(name, shown(name) + " is a value, so it cannot name a variable. Rename it");
    }
    return name;
  }

  void read_rule(std::string_view name, std::string_view rule) {
    if (const std::size_t comma = rule.find(','); comma != std::string_view::npos) {
      source_.refuse(rule.substr(comma),
                     "a comma, as in a triple of numbers, has no meaning in a Boolean rule. Use "
                     "names, True, False, and, or and not");
    }
    ExpressionBuilder builder;
    RuleScope scope = draft_.scope(builder);
    scope.operand = [&, plain = scope.operand](std::string_view word) {
      if (!is_word(word, {"random"})) return plain(word);
      source_.refuse(
          word, fmt::format("'Random' makes the rule of '{}' stochastic, which is not supported. Replace "
                            "it by an input",
                            name));
    };
    draft_.define(*draft_.find(name), builder.build(take_rule(rule, kBooleanNetDialect, scope, builder)));
  }

  void read_start_value(std::string_view name, std::string_view value) {
    const std::string_view first = name;
    for (;; name = take_name(value), take_symbol(value, "=")) {
      const Variable v = draft_.mention(name, name);
      if (v >= has_start_.size()) has_start_.resize(v + 1);
      if (!has_start_.test_set(v)) started_.emplace_back(name);
      std::string_view rest = value;
      if (take_word(rest, kBooleanNetDialect.name_characters).empty() || !rest.starts_with('=')) break;
    }
    const bool triple = is_among(',', value) && skipped(value, "()0123456789.,+-eE \t").empty();
    if (triple || is_word(value, {"true", "false", "random", "0", "1"}) || draft_.is_declared(first)) return;
    source_.refuse(
        first, fmt::format("this line has no star, so it gives a start value, but {} is not True, False or "
                           "Random. For a rule, write '{}* = ...'",
                           shown(value), first));
  }

  const SourceText& source_;
  NetworkDraft draft_;
  bool has_rule_ = false;
  bool labelled_ = false;
  std::optional<unsigned> first_rank_;
  std::string_view other_rank_;  // The first rule whose rank differs.
  State has_start_;
  std::vector<std::string> started_;
};

}  // namespace

ModelFile read_booleannet(const SourceText& source) { return BooleanNetReader(source).read(); }

}  // namespace catchment::formats
