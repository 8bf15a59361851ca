#include "io/syntax/formula_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "io/text/cover_text.hpp"

namespace catchment {
namespace {

const LevelGroup* level_group_named(const std::vector<LevelGroup>& groups, std::string_view name) {
  const auto found =
      std::find_if(groups.begin(), groups.end(), [&](const auto& group) { return group.name == name; });
  return found == groups.end() ? nullptr : &*found;
}

}  // namespace

bool FormulaNames::knows(const std::string& name) const {
  return network_.find(name) || level_group_named(levels_.accepted, name) != nullptr ||
         definitions_.contains(name);
}

std::vector<std::string> FormulaNames::all() const {
  std::vector<std::string> names = network_.names();
  for (const LevelGroup& group : levels_.accepted) names.push_back(group.name);
  for (const auto& definition : definitions_) names.push_back(definition.first);
  return names;
}

std::vector<FormulaNames::Id> FormulaNames::bits(const std::string& name, FormulaBuilder& builder) const {
  if (const auto v = network_.find(name)) return {builder.atom(Expression::variable(*v))};
  const LevelGroup* const group = level_group_named(levels_.accepted, name);
  if (group == nullptr) return {definitions_.at(name)};
  std::vector<Id> atoms;
  atoms.reserve(group->bits.size());
  for (const Variable bit : group->bits) atoms.push_back(builder.atom(Expression::variable(bit)));
  return atoms;
}

const std::string* FormulaNames::first_rejected_bit(std::string_view name) const {
  const LevelGroup* const group = level_group_named(levels_.rejected, name);
  return group == nullptr ? nullptr : &network_.name(group->bits[0]);
}

void FormulaNames::require_new(const std::string& name, std::string_view source) const {
  if (formula_name(name) != name) {
    throw InputError(fmt::format("{}: '{}' cannot be a name; use letters, digits and '_'", source, name));
  }
  if (knows(name)) {
    throw InputError(fmt::format("{}: '{}' is already {}; choose another name", source, name,
                                 definitions_.contains(name) ? "defined" : "a variable of the model"));
  }
}

}  // namespace catchment
