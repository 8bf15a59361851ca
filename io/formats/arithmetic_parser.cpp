// An operator-precedence parser with explicit stacks, so that the depth of an expression costs no call stack.
#include "io/formats/arithmetic_parser.hpp"

#include <fmt/core.h>

#include <array>
#include <span>

#include "engine/base/errors.hpp"
#include "io/formats/rule_parser.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

class ArithmeticParser {
 public:
  using Id = Arithmetic::Id;
  using Op = Arithmetic::Op;

  ArithmeticParser(std::string_view& text, const ArithmeticScope& scope, Arithmetic& arithmetic)
      : text_(text),
        scope_(scope),
        arithmetic_(arithmetic),
        maboss_(scope.language == ArithmeticScope::Language::Maboss) {}

  Id parse() {
    text_ = skipped(text_);
    do {
      read_operand();
      while (text_.starts_with(')')) close();
    } while (read_operator());
    reduce(kChoiceRank);
    if (!open_.empty()) refuse_open();
    return values_.back();
  }

 private:
  enum class Kind { Group, Call, Question, Operator };
  struct Operator {
    std::string_view spelling;
    Op op;
    int rank;
    bool swapped = false;
    bool negated = false;
  };
  struct Open {
    Kind kind;
    std::string_view token;
    std::size_t values_below;
    Operator waiting;
  };

  static constexpr int kChoiceRank = 1;
  static constexpr int kSumRank = 7;
  static constexpr int kPrefixRank = 9;

  [[noreturn]] void refuse(std::string_view part, std::string_view message) const {
    throw InputError(fmt::format("{}: {}", scope_.place(part), message));
  }

  [[noreturn]] void refuse_open() const {
    refuse(open_.back().token, open_.back().kind == Kind::Question
                                   ? "this '?' has no ':'. Write 'condition ? value : other value'"
                                   : "this parenthesis is never closed, or an operator is missing within it");
  }

  void push(Kind kind, std::string_view token) { push(kind, token, {}); }
  void push(Kind kind, std::string_view token, const Operator& waiting) {
    if (open_.size() >= kDeepestNesting) refuse_too_deep(scope_.place(token));
    open_.push_back({kind, token, values_.size(), waiting});
  }

  Id add(Op op, Id first, Id second = 0, Id third = 0) {
    if (arithmetic_.steps.size() >= kMostGates) {
      throw LimitError(fmt::format("{}: the expression has more than {} operations, which is the limit",
                                   scope_.place(text_), kMostGates));
    }
    return arithmetic_.add({op, first, second, third});
  }

  Id pop() {
    const Id top = values_.back();
    values_.pop_back();
    return top;
  }

  void read_operand() {
    for (;;) {
      const std::string_view start = text_;
      if (take_symbol(text_, "(")) {
        push(Kind::Group, start);
      } else if (take_symbol(text_, "-")) {
        push(Kind::Operator, start, {"", Op::Negate, kPrefixRank});
      } else if (maboss_ && (take_symbol(text_, "!") || take_symbol(text_, "~"))) {
        push(Kind::Operator, start, {"", Op::Not, kPrefixRank});
      } else if (!take_symbol(text_, "+") && read_word()) {
        return;
      }
    }
  }

  /// False if the word opens something, so that the operand is still to come.
  bool read_word() {
    const std::string_view start = text_;
    if (!start.empty() && (is_digit(start[0]) || start[0] == '.')) {
      values_.push_back(read_number());
      return true;
    }
    const bool marked = maboss_ && (start.starts_with('$') || start.starts_with('@'));
    text_.remove_prefix(marked ? 1 : 0);
    const std::string_view word = take_word(text_);
    const bool keyword = maboss_ && !marked && is_word(word, {"not", "and", "or", "xor", "true", "false"}) &&
                         !scope_.defines(word);
    if (word.empty() || (keyword && is_word(word, {"and", "or", "xor"}))) {
      refuse(start, fmt::format("expected a name, a number or '(', but found {}",
                                start.empty() ? "the end of the expression" : shown_start(start)));
    }
    if (keyword && is_word(word, {"not"})) {
      push(Kind::Operator, word, {"", Op::Not, kPrefixRank});
      return false;
    }
    if (keyword) {
      values_.push_back(arithmetic_.number(is_word(word, {"true"}) ? 1 : 0));
    } else if (!marked && take_symbol(text_, "(")) {
      if (maboss_ || !is_word(word, {"var"})) {
        open_call(word);
        return false;
      }
      if (!is_among(')', text_)) refuse(word, "this parenthesis is never closed; add the missing ')'");
      values_.push_back(scope_.operand(trimmed(take_until(text_, ')'))));
      text_ = skipped(text_);
    } else {
      if (!maboss_) refuse(word, shown(word) + " has no meaning here. A variable is written var(ID)");
      values_.push_back(scope_.operand(start.substr(0, word.size() + (marked ? 1 : 0))));
    }
    return true;
  }

  Id read_number() {
    double number = 0;
    const auto [stop, error] = std::from_chars(text_.data(), text_.data() + text_.size(), number);
    const std::string_view rest = text_.substr(static_cast<std::size_t>(stop - text_.data()));
    if (error != std::errc() || (!rest.empty() && is_word_character(rest[0]))) {
      std::string_view token = text_;
      refuse(text_,
             shown(take_word(token, ".")) +
                 " is neither a number of ordinary size nor a name, which starts with a letter or '_'");
    }
    text_ = skipped(rest);
    return arithmetic_.number(number);
  }

  void open_call(std::string_view name) {
    if (maboss_ ? !is_word(name, {"exp", "log"})
                : !is_word(name, {"min", "max", "avg", "ceil", "floor", "abs", "const"})) {
      refuse(name, fmt::format("unknown function {}. Use {}, or put an operator before '('", shown(name),
                               maboss_ ? "exp or log" : "var, min, max, avg, ceil, floor or abs"));
    }
    push(Kind::Call, name);
  }

  std::optional<Operator> take_operator() {
    // A spelling comes before those that start it.
    static constexpr std::array<Operator, 18> kOperators{{{"xor", Op::Xor, 2},
                                                          {"^", Op::Xor, 2},
                                                          {"or", Op::Or, 3},
                                                          {"||", Op::Or, 3},
                                                          {"|", Op::Or, 3},
                                                          {"and", Op::And, 4},
                                                          {"&&", Op::And, 4},
                                                          {"&", Op::And, 4},
                                                          {"==", Op::Equal, 5},
                                                          {"!=", Op::Equal, 5, false, true},
                                                          {"<=", Op::LessOrEqual, 6},
                                                          {">=", Op::LessOrEqual, 6, true},
                                                          {"<", Op::Less, 6},
                                                          {">", Op::Less, 6, true},
                                                          {"+", Op::Add, kSumRank},
                                                          {"-", Op::Subtract, kSumRank},
                                                          {"*", Op::Multiply, 8},
                                                          {"/", Op::Divide, 8}}};
    std::string_view after = text_;
    const std::string_view word = take_word(after);
    for (const Operator& candidate : kOperators) {
      if (!maboss_ && candidate.rank < kSumRank) continue;
      if (word.empty() ? !take_symbol(text_, candidate.spelling) : !is_word(word, {candidate.spelling}))
        continue;
      if (!word.empty()) text_ = after;
      return candidate;
    }
    return std::nullopt;
  }

  /// False at the end of the expression.
  bool read_operator() {
    const std::string_view start = text_;
    if (const auto found = take_operator()) {
      reduce(found->rank);
      push(Kind::Operator, start, *found);
      return true;
    }
    if (maboss_ && take_symbol(text_, "?")) {
      reduce(kChoiceRank + 1);
      push(Kind::Question, start);
      return true;
    }
    reduce(kChoiceRank);
    if (open_.empty()) return false;
    if (open_.back().kind == Kind::Call) return take_symbol(text_, ",");
    if (open_.back().kind != Kind::Question || !take_symbol(text_, ":")) return false;
    open_.back() = {Kind::Operator, start, 0, {"", Op::Choice, kChoiceRank}};
    return true;
  }

  /// Applies the waiting operators of at least this rank, down to the nearest bracket or '?'.
  void reduce(int rank) {
    for (; !open_.empty() && open_.back().kind == Kind::Operator && open_.back().waiting.rank >= rank;
         open_.pop_back()) {
      const Operator& waiting = open_.back().waiting;
      std::array<Id, 3> operands{};
      for (int i = Arithmetic::Step{waiting.op}.operands(); i-- > 0;) operands.at(i) = pop();
      if (waiting.swapped) std::swap(operands[0], operands[1]);
      const Id result = add(waiting.op, operands[0], operands[1], operands[2]);
      values_.push_back(waiting.negated ? add(Op::Not, result) : result);
    }
  }

  void close() {
    reduce(kChoiceRank);
    if (open_.empty()) refuse(text_, "this ')' closes no parenthesis; remove it, or add the missing '('");
    const Open bracket = open_.back();
    if (bracket.kind == Kind::Question) refuse_open();
    open_.pop_back();
    take_symbol(text_, ")");
    if (bracket.kind == Kind::Group) return;
    const Id result = call(bracket.token, std::span(values_).subspan(bracket.values_below));
    values_.resize(bracket.values_below);
    values_.push_back(result);
  }

  Id call(std::string_view name, std::span<const Id> arguments) {
    const auto is = [&](std::string_view word) { return is_word(name, {word}); };
    Id result = arguments[0];
    if (is("min") || is("max") || is("avg")) {
      const Op op = is("avg") ? Op::Add : is("min") ? Op::Min : Op::Max;
      for (const Id argument : arguments.subspan(1)) result = add(op, result, argument);
      return is("avg") ? add(Op::Divide, result, arithmetic_.number(static_cast<double>(arguments.size())))
                       : result;
    }
    if (arguments.size() > (maboss_ ? 2 : 1))
      refuse(name, fmt::format("{} takes {}", shown(name),
                               maboss_ ? "a value and perhaps a base" : "one argument"));
    if (is("exp"))
      return add(Op::Exp,
                 arguments.size() == 1 ? result : add(Op::Multiply, result, add(Op::Log, arguments[1])));
    if (is("log")) {
      result = add(Op::Log, result);
      return arguments.size() == 1 ? result : add(Op::Divide, result, add(Op::Log, arguments[1]));
    }
    return is("const") ? result : add(is("abs") ? Op::Abs : is("ceil") ? Op::Ceil : Op::Floor, result);
  }

  std::string_view& text_;
  const ArithmeticScope& scope_;
  Arithmetic& arithmetic_;
  bool maboss_;
  std::vector<Id> values_;
  std::vector<Open> open_;
};

}  // namespace

Arithmetic::Id take_arithmetic(std::string_view& text, const ArithmeticScope& scope, Arithmetic& arithmetic) {
  return ArithmeticParser(text, scope, arithmetic).parse();
}

}  // namespace catchment::formats
