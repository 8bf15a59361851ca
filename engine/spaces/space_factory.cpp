#include "engine/spaces/space_factory.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "engine/sets/dense/dense_store.hpp"
#include "engine/sets/paged/paged_store.hpp"
#include "engine/sets/variable_order.hpp"
#include "engine/spaces/update_modes.hpp"

namespace catchment {

StoreChoice choose_store(const Subnetwork& network, const Run& run) {
  if (network.update != Update::Asynchronous) return {StoreKind::Dense, "only it has this update mode"};
  if (run.settings().store != StoreKind::Auto) return {run.settings().store, "it was asked for"};
  // The thresholds are where the stores' times cross on published and random networks.
  constexpr std::size_t kAlwaysDense = 18;
  constexpr std::size_t kNeverDense = 28;
  constexpr double kTangled = 0.9;
  const std::size_t size = network.variables.size();
  if (size <= kAlwaysDense) return {StoreKind::Dense, "a set of so few states fits in the processor's cache"};
  const auto choice = [&](StoreKind kind, const std::string& cause) {
    return StoreChoice{
        kind, fmt::format("{} (the dense store needs {})", cause, bytes_text(dense_store_bytes(size)))};
  };
  if (size >= kNeverDense) return choice(StoreKind::Paged, "with so many states, sharing pages pays");
  if (size > 20 && dense_store_bytes(size) * run.threads() > static_cast<double>(run.memory_budget())) {
    return choice(StoreKind::Paged, "memory is short");
  }
  if (has_thin_paths(network))
    return choice(StoreKind::Paged, "its paths are long and thin, and will repeat from page to page");
  const double crossing = entanglement(network);
  const bool tangled = crossing >= kTangled;
  return choice(
      tangled ? StoreKind::Dense : StoreKind::Paged,
      fmt::format("{:.0f}% of its variables interact across its widest cut, so {} pages will be equal",
                  100 * crossing, tangled ? "few" : "many"));
}

std::unique_ptr<StateSpace> make_space(Subnetwork network, const Run& run) {
  const Update update = network.update;
  const unsigned most = update == Update::Synchronous ? kMaxSynchronousVariables : kMaxMixedVariables;
  if (update != Update::Asynchronous && network.variables.size() > most) {
    throw LimitError(
        fmt::format("{} update works for up to {} variables besides the inputs, and this model has {}. Fix "
                    "some with {}, or use {}",
                    update_name(update), most, network.variables.size(), mention("mutate"),
                    mention("update", "asynchronous")));
  }
  const bool paged = choose_store(network, run).kind == StoreKind::Paged;
  BitNetwork bits(network, order_variables(network, paged));
  auto store = paged ? make_paged_store(std::move(bits), run) : make_dense_store(std::move(bits), run);
  if (update == Update::Synchronous) return make_synchronous_space(std::move(network), std::move(store));
  if (update == Update::Mixed) return make_mixed_space(std::move(network), std::move(store));
  return make_asynchronous_space(std::move(network), std::move(store));
}

std::unique_ptr<StateSpace> make_large_space(Subnetwork network, std::vector<Variable> order,
                                             const Run& run) {
  std::erase_if(order, [&](Variable v) { return !std::ranges::binary_search(network.variables, v); });
  auto store = make_paged_store(BitNetwork(network, std::move(order)), run, Closures::Raced);
  return make_asynchronous_space(std::move(network), std::move(store));
}

}  // namespace catchment
