#include "graph/basins/set_allowance.hpp"

#include "engine/search/state_labels.hpp"
#include "engine/sets/variable_order.hpp"

namespace catchment {

double operations_worth_labels(const StateSpace& space) {
  const auto& asked = space.run().settings().tuning.label_states;
  if (space.network().update != Update::Asynchronous) return asked == false ? HUGE_VAL : 0;
  if (asked == false || (space.bit_network().bits() > 16 && !can_label_states(space))) return HUGE_VAL;
  if (asked == true || (space.store()->kind() == StoreKind::Dense && has_thin_paths(space.network())))
    return 0;
  constexpr double kNanosecondsPerLabel = 40;
  const double states = std::exp2(space.bit_network().bits());
  const double per_operation = space.store()->kind() == StoreKind::Dense ? 300 + states / 256 : 20'000;
  return 50 + kNanosecondsPerLabel * states / per_operation;
}

std::optional<FoundAttractors> search_by_sets(const StateSpace& space) {
  const SetAllowance allowance(space);
  if (allowance.is_none()) return std::nullopt;
  return search_attractors(space, [&](std::size_t count) { return allowance.allows_attractors(count); });
}

}  // namespace catchment
