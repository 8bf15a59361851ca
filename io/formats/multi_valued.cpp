// Booleanises as bioLQM does. Bit i of van Ham's encoding says that the level is at least i. With T the
// target level, its rule is  b1 & ... & b(i-1) & (T >= i | bi & b(i+1)),  so a level moves one step at a
// time, and a state that encodes levels leads only to such states.
#include "io/formats/multi_valued.hpp"

#include <fmt/core.h>

#include "engine/model/satisfiability.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

std::string bit_name(const Component& component, unsigned level) {
  return component.highest == 1 ? component.name : fmt::format("{}_b{}", component.name, level);
}

}  // namespace

void declare_components(NetworkDraft& draft, std::vector<Component>& components) {
  for (Component& component : components) {
    if (component.highest == 0) {
      draft.source().refuse(
          component.where,
          shown(component.name) + " has 0 as its highest level, so it is no variable. Make that 1 or more");
    }
    if (component.highest == 1) component.first_bit = draft.declare(component.name, component.where);
  }
  std::vector<std::string> ranges;
  for (Component& component : components) {
    if (component.highest == 1) continue;
    // A variable named like the bit after the last would be taken for one more level.
    for (unsigned level = 1; level <= component.highest + 1; ++level) {
      const std::string name = bit_name(component, level);
      if (draft.find(name)) {
        draft.source().refuse(component.where,
                              fmt::format("the levels of {} are held in variables such as {}, but the "
                                          "model has one of that name already. Rename one of the two",
                                          shown(component.name), shown(name)));
      }
      if (level > component.highest) break;
      const Variable bit = draft.declare(name, component.where);
      if (level == 1) component.first_bit = bit;
    }
    draft.add_multi_valued(component.name);
    ranges.push_back(fmt::format("{} (0..{})", component.name, component.highest));
  }
  draft.note_names("Multi-valued, so held as bits NAME_b1, NAME_b2, ... that move one level at a time",
                   std::move(ranges));
}

ExpressionBuilder::Id level_at_least(ExpressionBuilder& builder, const Component& component,
                                     std::uint64_t level) {
  if (level > component.highest) return ExpressionBuilder::kFalse;
  auto all = ExpressionBuilder::kTrue;
  for (Variable i = 0; i < level; ++i)
    all = builder.conjunction(all, builder.variable(component.first_bit + i));
  return all;
}

ExpressionBuilder::Id level_is(ExpressionBuilder& builder, const Component& component, std::uint64_t level) {
  const auto above = level_at_least(builder, component, level + 1);
  return builder.conjunction(level_at_least(builder, component, level), builder.negation(above));
}

void TargetLevel::add(unsigned level, ExpressionBuilder::Id condition) {
  if (level >= conditions_.size()) conditions_.resize(level + 1, ExpressionBuilder::kFalse);
  conditions_[level] = builder_.disjunction(conditions_[level], condition);
}

std::optional<std::pair<unsigned, unsigned>> TargetLevel::conflict() const {
  // Every pattern of bits is read as some level, so a state need not be admissible to show a conflict.
  const auto meet = [&](ExpressionBuilder::Id a, ExpressionBuilder::Id b) {
    return is_satisfiable(builder_.build(builder_.conjunction(a, b)));
  };
  auto lower = ExpressionBuilder::kFalse;
  for (unsigned level = 0; level < conditions_.size(); ++level) {
    if (meet(lower, conditions_[level])) {
      unsigned other = 0;
      while (!meet(conditions_[other], conditions_[level])) ++other;
      return std::pair(other, level);
    }
    lower = builder_.disjunction(lower, conditions_[level]);
  }
  return std::nullopt;
}

void TargetLevel::define(NetworkDraft& draft, const Component& component) const {
  for (unsigned i = 1; i <= component.highest; ++i) {
    // The target lies on the default's side of i unless a condition puts it on the other.
    const bool by_default = otherwise_ >= i;
    auto other_side = ExpressionBuilder::kFalse;
    for (unsigned level = 0; level < conditions_.size(); ++level) {
      if ((level >= i) != by_default) other_side = builder_.disjunction(other_side, conditions_[level]);
    }
    const auto reached = by_default ? builder_.negation(other_side) : other_side;
    const auto rises = builder_.conjunction(level_at_least(builder_, component, i - 1), reached);
    const auto rule = builder_.disjunction(rises, level_at_least(builder_, component, i + 1));
    draft.define(component.first_bit + i - 1, builder_.build(rule));
  }
}

void define_as_input(NetworkDraft& draft, const Component& component) {
  ExpressionBuilder builder;
  for (unsigned i = 1; i <= component.highest; ++i) {
    draft.define(component.first_bit + i - 1, builder.build(level_at_least(builder, component, i)));
  }
}

void define_as_constant(NetworkDraft& draft, const Component& component, unsigned level) {
  ExpressionBuilder builder;
  TargetLevel(builder, level).define(draft, component);
}

}  // namespace catchment::formats
