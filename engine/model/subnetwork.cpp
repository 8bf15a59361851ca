#include "engine/model/subnetwork.hpp"

namespace catchment {

BitNetwork::BitNetwork(const Subnetwork& network, std::vector<Variable> order)
    : variables(std::move(order)), unstable(variables.size()), bit_of(network.model_size, kToFalse) {
  for (unsigned bit = 0; bit < bits(); ++bit) bit_of[variables[bit]] = bit;
  ExpressionBuilder builder;
  const auto read = [&](Variable v) { return builder.variable(bit_of[v]); };
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Variable v = network.variables[i];
    const auto rule = builder.insert(network.rules[i], read);
    unstable[bit_of[v]] = builder.build(builder.exclusion(rule, read(v)));
  }
}

State BitNetwork::to_bits(const State& model_state) const {
  State state(bits());
  for (unsigned bit = 0; bit < bits(); ++bit) state[bit] = model_state[variables[bit]];
  return state;
}

State BitNetwork::to_model(const State& bit_state) const {
  State state(bit_of.size());
  for_each_on(bit_state, [&](unsigned bit) { state.set(variables[bit]); });
  return state;
}

State BitNetwork::to_model(std::uint64_t number) const { return to_model(State(bits(), number)); }

std::uint64_t BitNetwork::number_of(const State& model_state) const {
  std::uint64_t number = 0;
  for (unsigned bit = 0; bit < bits(); ++bit)
    number |= static_cast<std::uint64_t>(model_state[variables[bit]]) << bit;
  return number;
}

}  // namespace catchment
