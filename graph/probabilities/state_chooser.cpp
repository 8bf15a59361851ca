#include "graph/probabilities/state_chooser.hpp"

#include "graph/symbolic/set_bdd.hpp"

namespace catchment {

StateChooser::StateChooser(StateSet set, std::vector<Variable> order, double density)
    : set_(std::move(set)), order_(std::move(order)) {
  constexpr double kWorthTrying = 1.0 / 32;
  if (density >= kWorthTrying) return;
  bdd_ = unlimited_bdd(order_, set_.store()->run());
  root_ = insert_set(*bdd_, set_, order_);
  density_.resize(std::max(root_, Bdd::kTrue) + 1);
  density_[Bdd::kTrue] = 1;
  for (const auto node : bdd_->below(root_)) {
    for (const bool value : {false, true})
      density_[node] += density_[bdd_->child(node, bdd_->level(node), value)] / 2;
  }
}

State StateChooser::draw(Random& random) const {
  State state(set_.store()->network().bit_of.size());
  if (bdd_) {
    Bdd::Node node = root_;
    for (std::uint32_t level = 0; level < order_.size(); ++level) {
      const bool on = random_fraction(random) * 2 * density_[node] < density_[bdd_->child(node, level, true)];
      state[order_[level]] = on;
      node = bdd_->child(node, level, on);
    }
    return state;
  }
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
