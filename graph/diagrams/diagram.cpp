// The sum of diagrams is a quotient graph: one vertex for each list of members, and one edge for each pair of
// lists that some transition joins.
#include "graph/diagrams/diagram.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <unordered_map>
#include <utility>

#include "engine/base/hash.hpp"

namespace catchment {
namespace {

struct Crossing {
  Count border;
  std::vector<Flip> flips;
};

}  // namespace

void add_flips(std::vector<Flip>& sum, const std::vector<Flip>& flips, const Count& times) {
  const auto before = [](const Flip& a, const Flip& b) {
    return std::tie(a.variable, a.to) < std::tie(b.variable, b.to);
  };
  for (const Flip& flip : flips) {
    auto at = std::lower_bound(sum.begin(), sum.end(), flip, before);
    if (at == sum.end() || before(flip, *at)) at = sum.insert(at, {flip.variable, flip.to, 0});
    at->transitions += flip.transitions * times;
  }
}

struct DiagramSum::Quotient {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, Diagram::Set, Crossing> graph;
  std::unordered_map<IndexList, std::size_t, SequenceHash> vertex_of;
};

DiagramSum::DiagramSum() : quotient_(std::make_unique<Quotient>()) {}
DiagramSum::~DiagramSum() = default;

void DiagramSum::add(const Diagram& part, const IndexList& rename, const Count& times) {
  auto& graph = quotient_->graph;
  std::vector<std::size_t> vertices;
  for (const Diagram::Set& set : part.sets) {
    const auto [at, added] =
        quotient_->vertex_of.try_emplace(renamed_list(set.members, rename), num_vertices(graph));
    if (added) add_vertex(Diagram::Set{at->first, 0}, graph);
    graph[at->second].size += set.size * times;
    vertices.push_back(at->second);
  }
  for (const Diagram::Edge& crossing : part.edges) {
    auto [found, exists] = edge(vertices[crossing.from], vertices[crossing.to], graph);
    if (!exists) found = add_edge(vertices[crossing.from], vertices[crossing.to], graph).first;
    graph[found].border += crossing.border * times;
    add_flips(graph[found].flips, crossing.flips, times);
  }
}

Diagram DiagramSum::finish() const {
  const auto& graph = quotient_->graph;
  Diagram diagram;
  for (const auto vertex : boost::make_iterator_range(vertices(graph))) {
    diagram.sets.push_back(graph[vertex]);
    for (const auto out : boost::make_iterator_range(out_edges(vertex, graph))) {
      diagram.edges.push_back({static_cast<std::uint32_t>(vertex),
                               static_cast<std::uint32_t>(target(out, graph)), graph[out].border,
                               graph[out].flips});
    }
  }
  sort_diagram(diagram);
  return diagram;
}

void append_diagram(Diagram& whole, Diagram part, const IndexList& rename) {
  for (Diagram::Set& set : part.sets) set.members = renamed_list(std::move(set.members), rename);
  if (whole.sets.empty()) {
    whole = std::move(part);
    return;
  }
  for (Diagram::Edge& edge : part.edges) {
    edge.from += whole.sets.size();
    edge.to += whole.sets.size();
  }
  std::ranges::move(part.sets, std::back_inserter(whole.sets));
  std::ranges::move(part.edges, std::back_inserter(whole.edges));
}

std::uint32_t index_of_set(const Diagram& diagram, const IndexList& members) {
  const auto before = [](const Diagram::Set& set, const IndexList& list) {
    return list_less(set.members, list);
  };
  return std::lower_bound(diagram.sets.begin(), diagram.sets.end(), members, before) - diagram.sets.begin();
}

IndexList sort_diagram(Diagram& diagram) {
  const IndexList order = order_by(diagram.sets.size(), [&](std::uint32_t a, std::uint32_t b) {
    return list_less(diagram.sets[a].members, diagram.sets[b].members);
  });
  IndexList place = inverse_order(order);
  std::vector<Diagram::Set> sets;
  sets.reserve(order.size());
  for (const std::uint32_t old : order) sets.push_back(std::move(diagram.sets[old]));
  diagram.sets = std::move(sets);
  // The edges are counted into place by `from`, as small keys, and then each is moved once.
  std::vector<std::size_t> ends(place.size() + 1);
  for (Diagram::Edge& edge : diagram.edges) {
    edge.from = place[edge.from];
    edge.to = place[edge.to];
    ++ends[edge.from + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::uint64_t> keys(diagram.edges.size());
  for (std::size_t i = 0; i < keys.size(); ++i)
    keys[ends[diagram.edges[i].from]++] = (std::uint64_t{diagram.edges[i].to} << 32U) | i;
  for (std::size_t from = 0, start = 0; from < place.size(); start = ends[from++])
    std::sort(keys.data() + start, keys.data() + ends[from]);
  for (std::size_t first = 0; first < keys.size(); ++first) {
    Diagram::Edge held = std::move(diagram.edges[first]);
    std::size_t at = first;
    for (std::size_t source = 0; (source = std::exchange(keys[at], at) & UINT32_MAX) != first; at = source)
      diagram.edges[at] = std::move(diagram.edges[source]);
    diagram.edges[at] = std::move(held);
  }
  return place;
}

}  // namespace catchment
