#include "engine/sets/store.hpp"

namespace catchment {

std::vector<Store::Handle> Store::close_each(std::span<const Handle> sets, const Handle& within) {
  std::vector<Handle> closed;
  for (const Handle& set : sets) closed.push_back(close(Direction::Backward, set, within));
  return closed;
}

}  // namespace catchment
