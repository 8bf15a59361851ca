// The signed regulatory graph, from the meaning of the rules and not from their text: for each variable that
// a rule mentions, a satisfiability test asks whether raising it can turn the rule on, and another whether
// off.
#include "graph/structure/regulations.hpp"

#include <algorithm>
#include <map>

namespace catchment {
namespace {

// Where `bit` can go from 0 to 1 with both states admissible.
Expression level_can_rise(const LevelGroup& group, Variable bit) {
  std::vector<Assignment> others;
  bool below = true;
  for (const Variable other : group.bits) {
    if (other == bit) {
      below = false;
    } else {
      others.push_back({other, below});
    }
  }
  return Expression::cube(others);
}

}  // namespace

std::vector<LevelGroup> whole_variables(const Model& model) {
  std::vector<LevelGroup> variables = model.levels().accepted;
  State in_group(model.size());
  for (const LevelGroup& group : variables) {
    for (const Variable bit : group.bits) in_group.set(bit);
  }
  for_each_on(~in_group, [&](Variable v) { variables.push_back({model.network().name(v), {v}}); });
  std::sort(variables.begin(), variables.end(),
            [](const auto& a, const auto& b) { return a.bits[0] < b.bits[0]; });
  return variables;
}

std::vector<Regulation> find_regulations(const Model& model, const Run& run) {
  const std::vector<LevelGroup> variables = whole_variables(model);
  std::vector<std::uint32_t> owner(model.size());
  for (std::uint32_t i = 0; i < variables.size(); ++i) {
    for (const Variable bit : variables[i].bits) owner[bit] = i;
  }
  const auto possible = [&](const Expression& condition) {
    run.poll();
    return holds_in_an_admissible_state(condition, model.levels().accepted);
  };
  std::map<std::pair<std::uint32_t, std::uint32_t>, Regulation> found;
  for (Variable target = 0; target < model.size(); ++target) {
    if (model.fixed(target) || std::ranges::binary_search(model.inputs(), target)) continue;
    const Expression& rule = model.network().rule(target);
    for (const Variable source : rule.support()) {
      // A bit reads its neighbours only so that the level moves one step at a time.
      if (owner[source] == owner[target] && source != target) continue;
      const Expression context = level_can_rise(variables[owner[source]], source);
      const Expression low = rule.cofactor(source, false);
      const Expression high = rule.cofactor(source, true);
      const bool activates = possible(context & high & !low);
      const bool inhibits = possible(context & low & !high);
      if (!activates && !inhibits) continue;
      Regulation& regulation =
          found.try_emplace({owner[target], owner[source]}, Regulation{owner[source], owner[target]})
              .first->second;
      regulation.activates |= activates;
      regulation.inhibits |= inhibits;
    }
  }
  std::vector<Regulation> regulations;
  regulations.reserve(found.size());
  for (const auto& entry : found) regulations.push_back(entry.second);
  return regulations;
}

}  // namespace catchment
