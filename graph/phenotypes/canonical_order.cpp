#include "graph/phenotypes/canonical_order.hpp"

#include <algorithm>

#include "engine/sets/order_annealing.hpp"
#include "engine/sets/variable_order.hpp"
#include "engine/slices/slices.hpp"

namespace catchment {

Cone cone_of_markers(const Model& model, const Run& run, const std::vector<Variable>& markers) {
  Cone whole = whole_cone(model, whole_model(model).network, run);
  if (model.update() != Update::Asynchronous) return whole;
  std::vector<Expression> observed;
  observed.reserve(markers.size());
  for (const Variable v : markers) observed.push_back(Expression::variable(v).substitute(model.fixing()));
  return cone_of_influence(whole, marker_conditions(whole, observed, {}));
}

std::vector<Variable> canonical_order(const Model& model, const Run& run,
                                      const std::vector<Variable>& markers) {
  constexpr std::ptrdiff_t kInputsInAnyOrder = 28;
  constexpr std::size_t kSweeps = 50;
  const Cone cone = cone_of_markers(model, run, markers);
  const Subnetwork& network = cone.network;
  std::vector<Variable> order = order_variables(network, true);
  if (std::ranges::count_if(order, [&](Variable v) { return cone.inputs[v]; }) > kInputsInAnyOrder)
    order = anneal_order(network, std::move(order), kSweeps, 1, run);
  std::ranges::reverse(order);
  for (Variable v = 0; v < model.size(); ++v) {
    if (!model.fixed(v) && !std::ranges::binary_search(network.variables, v)) order.push_back(v);
  }
  return order;
}

}  // namespace catchment
