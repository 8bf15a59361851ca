#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/formats/network_draft.hpp"

namespace catchment::formats {

/// A variable with levels 0 to `highest`, which a draft holds as that many Boolean variables from
/// `first_bit`.
struct Component {
  std::string name;
  unsigned highest = 1;
  std::string_view where;
  Variable first_bit = 0;
};

/// Declares the bits of each component, X_b1, X_b2, ... or just X for a Boolean one, and sets `first_bit`.
/// Refuses names that collide.
void declare_components(NetworkDraft& draft, std::vector<Component>& components);

ExpressionBuilder::Id level_at_least(ExpressionBuilder& builder, const Component& component,
                                     std::uint64_t level);

ExpressionBuilder::Id level_is(ExpressionBuilder& builder, const Component& component, std::uint64_t level);

/// The level that a component moves towards: for each level a condition, and a level for where none holds.
class TargetLevel {
 public:
  TargetLevel(ExpressionBuilder& builder, unsigned otherwise) : builder_(builder), otherwise_(otherwise) {}

  /// Conditions for one level are alternatives.
  void add(unsigned level, ExpressionBuilder::Id condition);
  /// Two levels whose conditions can hold at once, if there are any.
  std::optional<std::pair<unsigned, unsigned>> conflict() const;
  /// Gives the bits of `component` their rules. There must be no conflict.
  void define(NetworkDraft& draft, const Component& component) const;

 private:
  ExpressionBuilder& builder_;
  unsigned otherwise_;
  std::vector<ExpressionBuilder::Id> conditions_;
};

/// Gives the bits of `component` the rules that keep its level.
void define_as_input(NetworkDraft& draft, const Component& component);
/// Gives them the rules that move it to `level`.
void define_as_constant(NetworkDraft& draft, const Component& component, unsigned level);

}  // namespace catchment::formats
