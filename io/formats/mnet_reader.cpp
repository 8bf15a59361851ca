// Reads bioLQM's "a <- !b" and "X:2 <- a & Y:1". A target moves towards the level of the last of its lines
// that holds, or else towards 0. In a rule, "Y:k" means that Y is at level k or above.
#include <fmt/core.h>

#include <unordered_map>

#include "engine/base/errors.hpp"
#include "io/formats/multi_valued.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr Dialect kMnetDialect{.name_characters = ":"};

class MnetReader {
 public:
  explicit MnetReader(const SourceText& source) : source_(source), draft_(source) {}

  ModelFile read() {
    for (std::string_view text = source_.text(); !text.empty();) {
      if (const std::string_view line = take_line(text); !line.empty()) note_line(line);
    }
    declare_components(draft_, components_);
    for (std::size_t i = 0; i < components_.size(); ++i) define_rule(i);
    return draft_.finish();
  }

 private:
  unsigned level_of(std::string_view digits) const {
    if (digits.empty() || !skipped(digits, "0123456789").empty())
      source_.refuse(digits, "a level must follow ':', as in 'X:2'");
    const auto level = whole_number(digits);
    if (level && *level <= kHighestLevel) return *level;
    throw LimitError(fmt::format("{}: the level is {}, but the limit for a level is {}",
                                 source_.place(digits), shown(digits), kHighestLevel));
  }

  void note_line(std::string_view line) {
    constexpr std::string_view kForm = "A rule is 'a <- !b' or 'X:2 <- a', and a comment starts with '#'";
    const std::string_view start = line;
    const std::string_view name = take_word(line);
    if (name.empty() || is_digit(name[0]) || is_word(name, {"true", "false"}))
      source_.expected(start, "the name of a variable", kForm);
    const unsigned level = take_symbol(line, ":") ? level_of(take_word(line)) : 1;
    if (!take_symbol(line, "<-")) source_.expected(line, "'<-' after " + shown(name), kForm);
    const auto [at, added] = by_name_.emplace(name, components_.size());
    if (added) {
      if (components_.size() == kMostVariables) refuse_too_many_variables(source_, name);
      components_.push_back({std::string(name), 1, name});
      lines_.emplace_back();
    }
    components_[at->second].highest = std::max(components_[at->second].highest, level);
    lines_[at->second].emplace_back(level, line);
  }

  ExpressionBuilder::Id operand(std::string_view word, ExpressionBuilder& builder) {
    std::string_view rest = word;
    const std::string_view name = take_until(rest, ':');
    const unsigned level = name.size() < word.size() ? level_of(rest) : 1;
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) {
      if (level == 1) return builder.variable(draft_.mention(name, name));
      source_.refuse(word,
                     fmt::format("{} has no rule, so its levels are unknown. Give it one", shown(name)));
    }
    const Component& component = components_[found->second];
    if (level > component.highest) {
      draft_.warn(word, [&] {
        return fmt::format("{} is never true, since no rule takes {} above level {}", shown(word),
                           shown(name), component.highest);
      });
    }
    return level_at_least(builder, component, level);
  }

  void define_rule(std::size_t index) {
    ExpressionBuilder builder;
    RuleScope scope = draft_.scope(builder);
    scope.operand = [&](std::string_view word) { return operand(word, builder); };
    TargetLevel target(builder, 0);
    auto later = ExpressionBuilder::kFalse;
    for (std::size_t i = lines_[index].size(); i-- > 0;) {
      auto [level, rule] = lines_[index][i];
      const auto holds = take_rule(rule, kMnetDialect, scope, builder);
      target.add(level, builder.conjunction(holds, builder.negation(later)));
      later = builder.disjunction(later, holds);
    }
    target.define(draft_, components_[index]);
  }

  const SourceText& source_;
  NetworkDraft draft_;
  std::vector<Component> components_;
  std::vector<std::vector<std::pair<unsigned, std::string_view>>> lines_;  // The levels and rules of each.
  std::unordered_map<std::string_view, std::size_t> by_name_;
};

}  // namespace

ModelFile read_mnet(const SourceText& source) { return MnetReader(source).read(); }

}  // namespace catchment::formats
