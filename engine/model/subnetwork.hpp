#pragma once

#include <algorithm>
#include <vector>

#include "engine/model/network.hpp"

namespace catchment {

/// Rules for some of a model's variables, which read no others. Everything is in the model's numbering.
struct Subnetwork {
  Update update = Update::Asynchronous;
  std::size_t model_size = 0;
  std::vector<Variable> variables;  ///< Sorted.
  std::vector<Expression> rules;    ///< One for each of `variables`.
  Expression admissible = Expression::constant(true);

  /// Where `v` stands in `variables`.
  std::size_t position(Variable v) const {
    return std::lower_bound(variables.begin(), variables.end(), v) - variables.begin();
  }
};

/// Drops the variables for which `remove(v)` holds, with their rules.
template <typename Remove>
void remove_variables_if(Subnetwork& network, Remove remove) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < network.variables.size(); ++i) {
    if (remove(network.variables[i])) continue;
    network.variables[kept] = network.variables[i];
    std::swap(network.rules[kept++], network.rules[i]);
  }
  network.variables.resize(kept);
  network.rules.resize(kept);
}

/// A subnetwork as the stores see it: its variables renumbered as the bits of a state's number.
struct BitNetwork {
  std::vector<Variable> variables;   ///< The model's variable at each bit, lowest bit first.
  std::vector<Expression> unstable;  ///< For each bit, over bits: where its rule disagrees with its value.
  Substitution bit_of;  ///< For each of the model's variables its bit, or kToFalse if it has none.

  BitNetwork(const Subnetwork& network, std::vector<Variable> order);
  unsigned bits() const { return static_cast<unsigned>(variables.size()); }
  State to_bits(const State& model_state) const;
  /// Variables outside the subnetwork are 0.
  State to_model(const State& bit_state) const;
  /// The state whose bits are those of `number`. Needs at most 64 bits.
  State to_model(std::uint64_t number) const;
  std::uint64_t number_of(const State& model_state) const;
};

}  // namespace catchment
