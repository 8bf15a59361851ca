// Evaluates MathML with a stack of values. A value is a condition, a number or the level of a species, and
// each can be asked where it is at least k, to which every comparison reduces.
#include "io/formats/mathml.hpp"

#include <fmt/core.h>

#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

class MathReader {
 public:
  using Id = ExpressionBuilder::Id;

  MathReader(const MathScope& scope, ExpressionBuilder& builder) : scope_(scope), builder_(builder) {}

  Id read(pugi::xml_node math) {
    pugi::xml_node next = element_from(math.first_child());
    if (!next || element_from(next.next_sibling())) refuse(math, "<math> must hold exactly one condition");
    while (next || !open_.empty()) {
      if (!next) {
        next = close();
      } else if (local_name(next) == "apply") {
        next = open(next);
      } else {
        values_.push_back(leaf(next));
        next = element_from(next.next_sibling());
      }
    }
    return condition(values_.back());
  }

 private:
  struct Value {
    pugi::xml_node element;
    const Component* species = nullptr;
    std::optional<unsigned> number;  // An input of a transition has both.
    Id condition = ExpressionBuilder::kFalse;
  };
  struct Open {
    pugi::xml_node operation;
    std::size_t values_below;
  };

  [[noreturn]] void refuse(pugi::xml_node element, std::string_view message) const {
    scope_.document.refuse(element, fmt::format("{}, {}", scope_.context, message));
  }

  [[noreturn]] void refuse_element(pugi::xml_node element) const {
    const std::string_view name = local_name(element);
    refuse(element,
           fmt::format("{} ({}) is not supported here. A condition compares levels with eq, neq, lt, leq, gt "
                       "or geq, and joins them with and, or, not, xor or implies",
                       shown(name),
                       name == "csymbol"                                              ? "time or a delay"
                       : is_word(name, {"plus", "minus", "times", "divide", "power"}) ? "arithmetic"
                                                                                      : "a MathML element"));
  }

  /// Gives the first operand.
  pugi::xml_node open(pugi::xml_node apply) {
    const pugi::xml_node operation = element_from(apply.first_child());
    if (!operation)
      refuse(apply, "an <apply> is empty, so a part of the rule is missing. Complete or remove it");
    // Some exporters wrap a lone condition in a second <apply>, which can only be meant as parentheses.
    const bool wraps = local_name(operation) == "apply" && !element_from(operation.next_sibling());
    if (!wraps && !is_word(local_name(operation),
                           {"and", "or", "xor", "not", "implies", "eq", "neq", "lt", "leq", "gt", "geq"})) {
      refuse_element(operation);
    }
    if (!wraps && element_from(operation.first_child()))
      refuse(operation, "operands must follow their operator, not stand within it");
    if (open_.size() >= kDeepestNesting)
      refuse_too_deep(scope_.draft.source().place(scope_.document.where(apply)));
    open_.push_back({operation, values_.size()});
    return wraps ? operation : element_from(operation.next_sibling());
  }

  /// Gives the element after the <apply>.
  pugi::xml_node close() {
    const auto [operation, below] = open_.back();
    open_.pop_back();
    const Id result = apply(operation, std::span(values_).subspan(below));
    values_.resize(below);
    values_.push_back({.element = operation, .condition = result});
    return element_from(operation.parent().next_sibling());
  }

  Value leaf(pugi::xml_node element) const {
    const std::string_view name = local_name(element);
    if (name == "true" || name == "false")
      return {.element = element, .condition = ExpressionBuilder::constant(name == "true")};
    if (name != "ci" && name != "cn") refuse_element(element);
    std::string content;
    for (const pugi::xml_node part : element.children()) {
      if (part.type() == pugi::node_element) refuse_element(part);
      content += part.value();
    }
    std::string_view text = trimmed(content);
    if (name == "ci") {
      const MathSymbol symbol = scope_.symbol(element, text);
      return {element, symbol.species, symbol.threshold};
    }
    const auto number = whole_number(take_until(text, '.'));
    if (!number || !skipped(text, "0").empty()) {
      refuse(element, shown(trimmed(content)) + " is not a level. Use a whole number from 0 up");
    }
    return {.element = element, .number = number};
  }

  /// A bare name is not valid as a condition, but is met with; it is read as bioLQM reads it.
  Id condition(const Value& value) {
    if (value.species != nullptr) return level_at_least(builder_, *value.species, value.number.value_or(1));
    if (value.number > 1U)
      refuse(value.element, "a number stands where a condition should. Compare a species with it");
    return at_least(value, 1);
  }

  Id at_least(const Value& value, std::uint64_t level) {
    if (value.number) return ExpressionBuilder::constant(*value.number >= level);
    if (value.species != nullptr) return level_at_least(builder_, *value.species, level);
    return level == 1 ? value.condition : ExpressionBuilder::constant(level == 0);
  }

  Id not_below(const Value& a, const Value& b) {
    if (b.number) return at_least(a, *b.number);
    if (a.number) return builder_.negation(at_least(b, std::uint64_t{*a.number} + 1));
    Id all = ExpressionBuilder::kTrue;
    for (unsigned level = 1; level <= (b.species != nullptr ? b.species->highest : 1); ++level) {
      const Id below = builder_.negation(at_least(b, level));
      all = builder_.conjunction(all, builder_.disjunction(below, at_least(a, level)));
    }
    return all;
  }

  void check_range(const Value& level, const Value& number) const {
    if (level.number || level.species == nullptr || number.number <= level.species->highest) return;
    scope_.draft.warn(scope_.document.where(number.element), [&] {
      return fmt::format("{}, {} is compared with {}, but its highest level is {}. Check its maxLevel",
                         scope_.context, shown(level.species->name), number.number.value_or(0),
                         level.species->highest);
    });
  }

  Id compare(std::string_view name, const Value& a, const Value& b) {
    check_range(a, b);
    check_range(b, a);
    const Id not_less = not_below(a, b);
    const Id not_more = not_below(b, a);
    if (is_word(name, {"geq", "leq"})) return is_word(name, {"geq"}) ? not_less : not_more;
    if (is_word(name, {"lt", "gt"})) return builder_.negation(is_word(name, {"lt"}) ? not_less : not_more);
    const Id equal = builder_.conjunction(not_less, not_more);
    return is_word(name, {"eq"}) ? equal : builder_.negation(equal);
  }

  Id apply(pugi::xml_node operation, std::span<const Value> operands) {
    const std::string_view name = local_name(operation);
    if (name == "apply") return condition(operands[0]);
    const auto is = [&](std::string_view word) { return is_word(name, {word}); };
    const bool joins = is("and") || is("or") || is("xor");
    const std::size_t least = joins || is("not") ? 1 : 2;
    const bool exact = is("not") || is("implies") || is("neq");
    if (operands.size() < least || (exact && operands.size() > least)) {
      refuse(operation,
             fmt::format("the <apply> of <{}> {}, but needs {}{}. Complete or remove it", name,
                         operands.empty() ? "is empty" : fmt::format("has {} operands", operands.size()),
                         least, exact ? "" : " or more"));
    }
    if (is("not")) return builder_.negation(condition(operands[0]));
    Id result = joins || is("implies") ? condition(operands[0]) : ExpressionBuilder::kTrue;
    if (is("implies")) return builder_.disjunction(builder_.negation(result), condition(operands[1]));
    for (std::size_t i = 1; i < operands.size(); ++i) {
      const Id next = joins ? condition(operands[i]) : compare(name, operands[i - 1], operands[i]);
      result = is("or")    ? builder_.disjunction(result, next)
               : is("xor") ? builder_.exclusion(result, next)
                           : builder_.conjunction(result, next);
    }
    return result;
  }

  const MathScope& scope_;
  ExpressionBuilder& builder_;
  std::vector<Value> values_;
  std::vector<Open> open_;
};

}  // namespace

ExpressionBuilder::Id read_math(pugi::xml_node math, const MathScope& scope, ExpressionBuilder& builder) {
  return MathReader(scope, builder).read(math);
}

}  // namespace catchment::formats
