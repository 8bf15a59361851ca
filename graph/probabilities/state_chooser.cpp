#include "graph/probabilities/state_chooser.hpp"

#include "graph/symbolic/set_bdd.hpp"

namespace catchment {

std::vector<long double> node_densities(const Bdd& bdd, Bdd::Node root) {
  std::vector<long double> density(std::max(root, Bdd::kTrue) + 1);
  density[Bdd::kTrue] = 1;
  for (const auto node : bdd.below(root)) {
    for (const bool value : {false, true})
      density[node] += density[bdd.child(node, bdd.level(node), value)] / 2;
  }
  return density;
}

State draw_member(const Bdd& bdd, Bdd::Node root, const std::vector<long double>& density,
                  std::size_t model_size, Random& random) {
  State state(model_size);
  for (std::uint32_t level = 0; level < bdd.level(Bdd::kTrue); ++level) {
    const bool on = random_fraction(random) * 2 * density[root] < density[bdd.child(root, level, true)];
    state[bdd.variable_at(level)] = on;
    root = bdd.child(root, level, on);
  }
  return state;
}

StateChooser::StateChooser(StateSet set, std::vector<Variable> order, double density)
    : set_(std::move(set)), order_(std::move(order)) {
  constexpr double kWorthTrying = 1.0 / 32;
  if (density >= kWorthTrying) return;
  bdd_ = unlimited_bdd(order_, set_.store()->run());
  root_ = insert_set(*bdd_, set_, order_);
  density_ = node_densities(*bdd_, root_);
}

State StateChooser::draw(Random& random) const {
  const std::size_t size = set_.store()->network().bit_of.size();
  if (bdd_) return draw_member(*bdd_, root_, density_, size, random);
  State state(size);
  do {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < order_.size(); ++i, bits >>= 1U) {
      if (i % 64 == 0) bits = random.next();
      state[order_[i]] = (bits & 1U) != 0;
    }
  } while (!set_.contains(state));
  return state;
}

}  // namespace catchment
