#include "engine/sets/store.hpp"

namespace catchment {

Store::Handle Store::exists(const Handle& set, const State& bits) {
  Handle wider = set;
  for_each_on(bits, [&](unsigned bit) { wider = combine(SetOperation::Union, wider, flip(wider, bit)); });
  return wider;
}

Store::Handle Store::close_from(const Handle& set, const Handle& within,
                                const std::function<Handle()>& /*head_start*/) {
  return close(Direction::Backward, set, within);
}

Store::Handle Store::with_predecessors(const Handle& set) {
  return combine(SetOperation::Union, set, step(Direction::Backward, set));
}

std::vector<Store::Handle> Store::close_each(std::span<const Handle> sets, const Handle& within) {
  std::vector<Handle> closed;
  for (const Handle& set : sets) closed.push_back(close(Direction::Backward, set, within));
  return closed;
}

}  // namespace catchment
