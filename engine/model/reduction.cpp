#include "engine/model/reduction.hpp"

#include <algorithm>

#include "engine/model/truth_table.hpp"

namespace catchment {

OutputRules strip_outputs(Subnetwork& network, std::span<const Expression> observed) {
  std::vector<std::uint32_t> readers(network.model_size);
  const auto count_reads = [&](const Expression& expression) {
    for_each_read(expression, [&](Variable v) { ++readers[v]; });
  };
  std::for_each(network.rules.begin(), network.rules.end(), count_reads);
  std::for_each(observed.begin(), observed.end(), count_reads);
  count_reads(network.admissible);
  std::vector<Variable> unread;
  std::copy_if(network.variables.begin(), network.variables.end(), std::back_inserter(unread),
               [&](Variable v) { return readers[v] == 0; });
  OutputRules outputs;
  while (!unread.empty()) {
    const Variable output = unread.back();
    unread.pop_back();
    outputs.emplace_back(output, std::move(network.rules[network.position(output)]));
    for_each_read(outputs.back().second, [&](Variable v) {
      if (--readers[v] == 0) unread.push_back(v);
    });
  }
  remove_variables_if(network, [&](Variable v) { return readers[v] == 0; });
  std::reverse(outputs.begin(), outputs.end());
  return outputs;
}

void settle_outputs(const OutputRules& outputs, State& state) {
  for (const auto& [output, rule] : outputs) state[output] = rule.evaluate(state);
}

void fix_variables(Subnetwork& network, const Substitution& values) {
  const auto is_fixed = [&](Variable v) { return values[v] >= kToFalse; };
  const auto simplify = [&](Expression& expression) {
    bool reads_fixed = false;
    for_each_read(expression, [&](Variable v) { reads_fixed |= is_fixed(v); });
    if (reads_fixed) expression = without_idle_variables(expression.substitute(values));
  };
  remove_variables_if(network, is_fixed);
  std::for_each(network.rules.begin(), network.rules.end(), simplify);
  simplify(network.admissible);
}

State percolate(Subnetwork& network) {
  State on(network.model_size);
  Substitution values = identity_substitution(network.model_size);
  for (bool found = true; found;) {
    found = false;
    for (std::size_t i = 0; i < network.variables.size(); ++i) {
      const auto value = network.rules[i].constant_value();
      if (!value) continue;
      values[network.variables[i]] = to_constant(*value);
      on[network.variables[i]] = *value;
      found = true;
    }
    if (found) fix_variables(network, values);
  }
  return on;
}

Restriction::Restriction(const Subnetwork& whole, const State& member, const State& varying)
    : network(whole), values(member - varying), fixing(identity_substitution(whole.model_size)) {
  for (const Variable v : whole.variables) {
    if (!varying[v]) fixing[v] = to_constant(member[v]);
  }
  fix_variables(network, fixing);
}

}  // namespace catchment
