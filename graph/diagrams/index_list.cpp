#include "graph/diagrams/index_list.hpp"

namespace catchment {

IndexList renamed_list(IndexList members, const IndexList& rename) {
  IndexList list = picked_from(rename, std::move(members));
  if (!std::is_sorted(list.begin(), list.end())) std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return list;
}

IndexList picked_from(const IndexList& items, IndexList positions) {
  for (std::uint32_t& at : positions) at = items[at];
  return positions;
}

IndexList inverse_order(const IndexList& order) {
  IndexList place(order.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) place[order[i]] = i;
  return place;
}

}  // namespace catchment
