// An operator-precedence parser with explicit stacks, so that the depth of a rule costs no call stack.
#include "io/formats/rule_parser.hpp"

#include <fmt/core.h>

#include <optional>
#include <span>
#include <utility>

#include "engine/base/errors.hpp"
#include "engine/model/expression.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

// Adds the operands up in binary with full adders, digit by digit, and compares each digit of the sum with
// that of the bound, from the lowest.

// True where at least `least` of `operands` are. Takes a number of gates in proportion to the operands.
ExpressionBuilder::Id at_least(ExpressionBuilder& builder, std::span<const ExpressionBuilder::Id> operands,
                               std::uint64_t least) {
  using Id = ExpressionBuilder::Id;
  std::vector<Id> digits(operands.begin(), operands.end());
  Id enough = ExpressionBuilder::kTrue;
  for (; !digits.empty(); least /= 2) {
    std::vector<Id> carries;
    if (digits.size() % 2 == 0) digits.insert(digits.begin(), ExpressionBuilder::kFalse);
    for (std::size_t i = 0; i + 1 < digits.size(); i += 3) {
      const Id a = digits[i];
      const Id b = digits[i + 1];
      const Id c = digits[i + 2];
      const Id both = builder.conjunction(a, b);
      carries.push_back(builder.disjunction(both, builder.conjunction(builder.disjunction(a, b), c)));
      digits.push_back(builder.exclusion(builder.exclusion(a, b), c));
    }
    enough = least % 2 == 1 ? builder.conjunction(digits.back(), enough)
                            : builder.disjunction(digits.back(), enough);
    digits = std::move(carries);
  }
  return least == 0 ? enough : ExpressionBuilder::kFalse;
}

class RuleParser {
 public:
  using Id = ExpressionBuilder::Id;

  RuleParser(std::string_view& text, const Dialect& dialect, const RuleScope& scope,
             ExpressionBuilder& builder)
      : text_(text), dialect_(dialect), scope_(scope), builder_(builder) {}

  Id parse() {
    text_ = skipped(text_);
    if (at_end())
      refuse(text_, "the rule is empty. Give it an expression; an input has its own name as its rule");
    do {
      read_operand();
      while (text_.starts_with(')')) close();
    } while (read_operator());
    reduce_above(0);
    if (!open_.empty()) refuse(open_.back().token, "this parenthesis is never closed; add the missing ')'");
    return values_.back();
  }

 private:
  // The operators come from the loosest to the tightest.
  enum class Kind { Group, Call, Iff, Implies, LooseXor, Or, And, TightXor, Not };
  struct Open {
    Kind kind;
    std::string_view token;
    std::size_t values_below;
  };

  [[noreturn]] void refuse(std::string_view part, std::string_view message) const {
    throw InputError(fmt::format("{}: {}", scope_.place(part), message));
  }

  bool at_end() const { return text_.empty() || is_among(text_[0], dialect_.terminators); }

  void push(Kind kind, std::string_view token) {
    if (open_.size() >= kDeepestNesting) refuse_too_deep(scope_.place(token));
    if (kind <= Kind::Call) brackets_.push_back(open_.size());
    open_.push_back({kind, token, values_.size()});
  }

  /// The name of the function whose arguments are being read, if any.
  std::string_view function() const {
    return brackets_.empty() || open_[brackets_.back()].kind != Kind::Call ? ""
                                                                           : open_[brackets_.back()].token;
  }

  void read_operand() {
    for (;;) {
      const std::string_view start = text_;
      if (take_symbol(text_, "(")) {
        push(Kind::Group, start);
      } else if (take_symbol(text_, "!") || take_symbol(text_, "~")) {
        push(Kind::Not, start);
      } else if (text_.empty() || !is_word_character(text_[0])) {
        refuse_unexpected("a name, a constant, '!' or '('");
      } else if (const std::string_view word = take_word(text_, dialect_.name_characters);
                 is_word(word, {"not"}) && !scope_.defines(word)) {
        push(Kind::Not, word);
      } else if (text_.starts_with('(') && !is_word(word, {"and", "or"})) {
        open_call(word);
      } else {
        values_.push_back(leaf(word));
        return;
      }
    }
  }

  Id leaf(std::string_view word) {
    if (text_.starts_with(')') && !open_.empty() && open_.back().kind == Kind::Call &&
        is_word(function(), {"sumgt", "sumlt", "sumis"})) {
      bound_ = whole_number(word);
      if (bound_) return ExpressionBuilder::kFalse;
    }
    if (text_.starts_with('[') && dialect_.functions) refuse_unexpected("an operator");
    if (word == "1" || word == "0") return ExpressionBuilder::constant(word == "1");
    const bool numeric = is_digit(word[0]) && !dialect_.leading_digits;
    if ((numeric || is_word(word, {"true", "false", "and", "or"})) && !scope_.defines(word)) {
      if (is_word(word, {"true", "false"})) return ExpressionBuilder::constant(is_word(word, {"true"}));
      refuse(word, numeric ? shown(word) + " is neither 0, 1 nor a name, which starts with a letter or '_'"
                           : "expected a name, but found the operator " + shown(word));
    }
    return scope_.operand(word);
  }

  void open_call(std::string_view name) {
    if (!dialect_.functions) {
      refuse(name,
             fmt::format("{} is called as a function, whose meaning is unknown. Write the function out, or "
                         "put an operator before '('",
                         shown(name)));
    }
    if (is_word(name, {"timeis", "timelt", "timegt"})) {
      refuse(name,
             fmt::format("the time predicate {} makes the rule depend on the step number; only rules on "
                         "the current state are supported",
                         shown(name)));
    }
    if (!is_word(name, {"all", "any", "maj", "sumgt", "sumlt", "sumis"})) {
      refuse(name, fmt::format("unknown function {}. Use all, any, maj, sumgt, sumlt or sumis, or put an "
                               "operator before '('",
                               shown(name)));
    }
    take_symbol(text_, "(");
    push(Kind::Call, name);
  }

  /// False at the end of the rule.
  bool read_operator() {
    const std::string_view start = text_;
    if (!function().empty() && (take_symbol(text_, ",") || take_symbol(text_, ";"))) {
      reduce_above(0);
      return true;
    }
    if (at_end()) return false;
    const Kind kind = take_operator();
    // Only implication groups to the right. For the others the side makes no difference.
    reduce_above(static_cast<int>(kind) - (kind == Kind::Implies ? 0 : 1));
    push(kind, start);
    return true;
  }

  Kind take_operator() {
    std::string_view after = text_;
    const std::string_view word = take_word(after, dialect_.name_characters);
    const auto takes = [&](std::string_view name, std::string_view doubled, std::string_view single) {
      if (!is_word(word, {name})) return take_symbol(text_, doubled) || take_symbol(text_, single);
      text_ = after;
      return true;
    };
    if (takes("and", "&&", "&")) return Kind::And;
    if (takes("or", "||", "|")) return Kind::Or;
    if (dialect_.exclusion != Dialect::Xor::Absent && takes("xor", "^", "^")) {
      return dialect_.exclusion == Dialect::Xor::Tightest ? Kind::TightXor : Kind::LooseXor;
    }
    if (dialect_.implications && take_symbol(text_, "=>")) return Kind::Implies;
    if (dialect_.implications && take_symbol(text_, "<=>")) return Kind::Iff;
    refuse_unexpected("an operator such as '&' or '|'");
  }

  [[noreturn]] void refuse_unexpected(std::string_view wanted) const {
    const char found = text_.empty() ? ' ' : text_[0];
    std::string_view cure;
    if (found == '[' && dialect_.functions) {
      cure = ". BoolNet's time delays are not supported: a rule may read only the current state";
    } else if (found == '^' || is_word(text_.substr(0, 4), {"xor "})) {
      cure = ". Write the exclusive or of A and B as A & !B | !A & B";
    } else if (is_among(found, "$?@")) {
      cure =
          ". Parameters and conditional expressions are not supported; write the rule with and, or and not";
    } else if (is_among(found, "+*-./") || static_cast<unsigned char>(found) >= 0x80) {
      cure = ". Names hold only A-Z, a-z, 0-9 and '_', and the operators are '!', '&' and '|'";
    }
    refuse(text_, fmt::format("expected {}, but found {}{}", wanted,
                              text_.empty() ? "the end of the rule" : shown_start(text_), cure));
  }

  /// Applies the open operators that bind tighter than `rank`, down to the nearest bracket.
  void reduce_above(int rank) {
    for (; !open_.empty(); open_.pop_back()) {
      const Kind kind = open_.back().kind;
      if (kind <= Kind::Call || static_cast<int>(kind) <= rank) return;
      const Id right = values_.back();
      if (kind != Kind::Not) values_.pop_back();
      values_.back() = apply(kind, values_.back(), right);
    }
  }

  Id apply(Kind kind, Id left, Id right) {
    switch (kind) {
      case Kind::Not:
        return builder_.negation(right);
      case Kind::And:
        return builder_.conjunction(left, right);
      case Kind::Or:
        return builder_.disjunction(left, right);
      case Kind::Implies:
        return builder_.disjunction(builder_.negation(left), right);
      case Kind::Iff:
        return builder_.negation(builder_.exclusion(left, right));
      default:
        return builder_.exclusion(left, right);
    }
  }

  void close() {
    reduce_above(0);
    if (open_.empty()) refuse(text_, "this ')' closes no parenthesis; remove it, or add the missing '('");
    const Open bracket = open_.back();
    open_.pop_back();
    brackets_.pop_back();
    take_symbol(text_, ")");
    if (bracket.kind == Kind::Group) return;
    std::vector<Id> arguments(values_.begin() + static_cast<std::ptrdiff_t>(bracket.values_below),
                              values_.end());
    values_.resize(bracket.values_below);
    values_.push_back(call(bracket.token, std::move(arguments)));
  }

  Id call(std::string_view name, std::vector<Id> arguments) {
    if (is_word(name, {"all", "any"})) {
      const Kind kind = is_word(name, {"all"}) ? Kind::And : Kind::Or;
      Id result = arguments[0];
      for (const Id argument : std::span(arguments).subspan(1)) result = apply(kind, result, argument);
      return result;
    }
    std::uint64_t bound = arguments.size() / 2;
    if (!is_word(name, {"maj"})) {
      if (!bound_ || arguments.size() < 2) {
        refuse(name, fmt::format("{0} needs operands and then a whole number, as in {0}(A, B, C, 1)", name));
      }
      bound = *std::exchange(bound_, std::nullopt);
      arguments.pop_back();
    }
    std::sort(arguments.begin(), arguments.end());
    if (std::adjacent_find(arguments.begin(), arguments.end()) != arguments.end()) {
      refuse(name, fmt::format("{} has a repeated argument, which BoolNet counts once although it is written "
                               "twice. Remove the repeat, or write the rule with '&' and '|'",
                               name));
    }
    if (is_word(name, {"sumlt"})) return builder_.negation(at_least(builder_, arguments, bound));
    const Id above = at_least(builder_, arguments, bound + 1);
    if (!is_word(name, {"sumis"})) return above;
    const Id reached = at_least(builder_, arguments, bound);
    return builder_.conjunction(reached, builder_.negation(above));
  }

  std::string_view& text_;
  const Dialect& dialect_;
  const RuleScope& scope_;
  ExpressionBuilder& builder_;
  std::vector<Id> values_;
  std::vector<Open> open_;
  std::vector<std::size_t> brackets_;  // The positions of the groups and calls in open_.
  std::optional<unsigned> bound_;      // The last argument of a sum, from its reading to the ')' after it.
};

}  // namespace

void refuse_too_deep(std::string_view place) {
  throw LimitError(fmt::format("{}: the rule is nested more than {} deep, which is the limit; flatten it",
                               place, kDeepestNesting));
}

ExpressionBuilder::Id take_rule(std::string_view& text, const Dialect& dialect, const RuleScope& scope,
                                ExpressionBuilder& builder) {
  return RuleParser(text, dialect, scope, builder).parse();
}

}  // namespace catchment::formats
