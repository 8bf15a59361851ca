// A state is steady under every update mode if each rule agrees with its variable. So the steady states are
// the solutions of one constraint for each variable, and counting them needs no transitions.
#include "graph/counting/steady_states.hpp"

#include <algorithm>
#include <mutex>

#include "graph/counting/solution_count.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {
namespace {

// Outputs can always settle, and in one way only, so leaving them out changes no count.
Count count_reachable_steady_states(const Model& model, const Run& run) {
  Count total;
  std::mutex mutex;
  for_each_space(model, run, {{}, Observes::Paths}, [&](const PartSpace& part) {
    const Count steady = part.space().steady_states().count() * part.combinations.values.size();
    const std::lock_guard lock(mutex);
    total += steady;
  });
  return total;
}

}  // namespace

Count count_steady_states(const Model& model, const Run& run) {
  const Slice whole = whole_model(model);
  std::vector<Expression> constraints{whole.from.value_or(Expression::constant(true))};
  if (!std::ranges::includes(model.open_inputs(), constraints[0].support()))
    return count_reachable_steady_states(model, run);
  // The bits of a level share one constraint, so that a multi-valued output is eliminated as a whole.
  State grouped(model.size());
  const auto stable = [&](Variable v) {
    return model.fixed(v) ? Expression::constant(true) : model.rule(v) ^ Expression::literal(v, false);
  };
  for (const LevelGroup& group : model.levels().accepted) {
    Expression all = admissible_states({&group, 1}).substitute(model.fixing());
    for (const Variable bit : group.bits) {
      all = stable(bit) & all;
      grouped.set(bit);
    }
    constraints.push_back(std::move(all));
  }
  for_each_on(~grouped, [&](Variable v) { constraints.push_back(stable(v)); });
  return count_solutions(constraints, whole.network.variables, run);
}

}  // namespace catchment
