#include "engine/search/cycle_tally.hpp"

#include <algorithm>

namespace catchment {
namespace {

std::uint64_t component_bytes(const CyclicComponent& component) {
  return 2 * (sizeof(CyclicComponent) + 32 + component.summary.smallest.size() / 8) +
         (component.exits ? component.exits->capacity() * sizeof(Flip) : 0);
}

}  // namespace

bool listed_before(const ComponentSummary& a, const ComponentSummary& b) {
  return a.size != b.size ? a.size > b.size : state_less(a.smallest, b.smallest);
}

void CycleTally::count(const Count& components, const Count& states) {
  components_ += components;
  states_ += states;
}

void CycleTally::keep(CyclicComponent component) {
  reservation_.grow(component_bytes(component));
  kept_.push_back(std::move(component));
  if (kept_.size() / 2 > top_) sorted();
}

std::vector<CyclicComponent>& CycleTally::sorted() {
  std::sort(kept_.begin(), kept_.end(), [](const CyclicComponent& a, const CyclicComponent& b) {
    return listed_before(a.summary, b.summary);
  });
  for (; kept_.size() > top_; kept_.pop_back()) reservation_.shrink(component_bytes(kept_.back()));
  if (top_ > 0 && kept_.size() == top_) last_ = kept_.back().summary;
  return kept_;
}

}  // namespace catchment
