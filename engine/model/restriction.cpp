#include "engine/model/restriction.hpp"

#include "engine/model/reduction.hpp"

namespace catchment {

Restriction::Restriction(const Subnetwork& whole, const State& member, const State& varying)
    : network(whole), values(member - varying), fixing(identity_substitution(whole.model_size)) {
  for (const Variable v : whole.variables) {
    if (!varying[v]) fixing[v] = to_constant(member[v]);
  }
  fix_variables(network, fixing);
}

}  // namespace catchment
