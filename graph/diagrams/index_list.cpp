#include "graph/diagrams/index_list.hpp"

namespace catchment {

IndexList renamed_list(const IndexList& members, const IndexList& rename) {
  IndexList list;
  list.reserve(members.size());
  for (const std::uint32_t member : members) list.push_back(rename[member]);
  std::sort(list.begin(), list.end());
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
