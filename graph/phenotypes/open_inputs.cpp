#include "graph/phenotypes/open_inputs.hpp"

#include <algorithm>

namespace catchment {
namespace {

std::vector<Variable> open_bits(const Model& model, const LevelGroup& group) {
  std::vector<Variable> bits;
  std::ranges::copy_if(group.bits, std::back_inserter(bits),
                       [&](Variable v) { return std::ranges::binary_search(model.open_inputs(), v); });
  return bits;
}

}  // namespace

std::vector<Assignment> OpenInput::assignments(std::size_t value) const {
  std::vector<Assignment> values;
  for (std::size_t i = 0; i < bits.size(); ++i) values.push_back({bits[i], i < value});
  return values;
}

std::vector<OpenInput> open_inputs_by_name(const Model& model) {
  std::vector<OpenInput> inputs;
  State grouped(model.size());
  for (const LevelGroup& group : model.levels().accepted) {
    OpenInput input{group.name, open_bits(model, group), 0, true};
    const auto fixed =
        std::ranges::count_if(group.bits, [&](Variable v) { return model.fixed(v).has_value(); });
    if (input.bits.empty() || std::ssize(input.bits) + fixed < std::ssize(group.bits)) continue;
    input.lowest_level =
        std::ranges::count_if(group.bits, [&](Variable v) { return model.fixed(v) == true; });
    for (const Variable bit : input.bits) grouped.set(bit);
    inputs.push_back(std::move(input));
  }
  for (const Variable v : model.open_inputs()) {
    if (!grouped[v]) inputs.push_back({model.network().name(v), {v}});
  }
  std::ranges::stable_sort(inputs, {}, &OpenInput::name);
  return inputs;
}

Expression admissible_combinations(const Model& model) {
  std::vector<LevelGroup> groups;
  for (const LevelGroup& group : model.levels().accepted)
    groups.push_back({group.name, open_bits(model, group)});
  return admissible_states(groups);
}

}  // namespace catchment
