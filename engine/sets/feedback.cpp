// Of the bits that flip for ever on some path, take a strongly connected group that none of the others
// regulates. It can do the same while all the rest stand still. So cycles need only be sought within one
// component of the regulatory graph at a time; and once those through one bit are known, that bit can be left
// out, and its component falls apart.
#include "engine/sets/feedback.hpp"

#include "engine/model/satisfiability.hpp"
#include "engine/sets/tile.hpp"

namespace catchment {
namespace {

using Neighbours = std::vector<State>;

State reached_within(const Neighbours& neighbours, std::size_t start, const State& part) {
  State reached(part.size());
  State fresh = reached;
  fresh.set(start);
  for (std::size_t bit = start; bit != State::npos; bit = fresh.find_first()) {
    reached.set(bit);
    fresh |= neighbours[bit];
    fresh &= part;
    fresh -= reached;
  }
  return reached;
}

bool can_flip_back_at_once(const BitNetwork& network, unsigned bit) {
  return is_satisfiable(step_mask(network, Direction::Backward, bit) &
                        step_mask(network, Direction::Forward, bit));
}

}  // namespace

std::vector<CycleFamily> cycle_families(const BitNetwork& network, std::size_t few_bits) {
  Neighbours regulators(network.bits(), State(network.bits()));
  Neighbours targets = regulators;
  for (unsigned bit = 0; bit < network.bits(); ++bit) {
    for_each_read(network.unstable[bit],
                  [&](Variable read) { regulators[bit][read] = targets[read][bit] = read != bit; });
  }
  std::vector<CycleFamily> families;
  for (State open = State(network.bits()).set(); open.any();) {
    const std::size_t start = open.find_first();
    const State component = reached_within(regulators, start, reached_within(targets, start, open));
    if (component.count() <= few_bits) {
      if (component.count() > 1 || can_flip_back_at_once(network, start))
        families.push_back({component, std::nullopt});
      open -= component;
      continue;
    }
    auto pivot = static_cast<unsigned>(start);
    std::size_t most_paths = 0;
    for_each_on(component, [&](unsigned bit) {
      const std::size_t paths = (regulators[bit] & component).count() * (targets[bit] & component).count();
      if (paths >= most_paths) pivot = bit;
      most_paths = std::max(most_paths, paths);
    });
    families.push_back({component, pivot});
    open.reset(pivot);
  }
  std::stable_sort(families.begin(), families.end(),
                   [](const auto& a, const auto& b) { return a.moving.count() < b.moving.count(); });
  return families;
}

}  // namespace catchment
