// Shapes are compared after numbering each part's attractors by their place in it. Colour refinement tells
// attractors apart by the sets and edges around them; where a tie remains, one is singled out and refinement
// goes on. The renumbered parts are then compared exactly, so different shapes are never grouped. Ties that
// no symmetry explains could keep two equal shapes apart, which only costs a panel in a figure.
#include "graph/basins/diagram_parts.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "engine/base/hash.hpp"

namespace catchment {
namespace {

using ShapeColours = std::vector<std::uint64_t>;

std::uint32_t place_in(const IndexList& sorted, std::uint32_t item) {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(sorted, item) - sorted.begin());
}

// The part as a diagram of its own, without sizes.
Diagram bare_diagram(const DiagramPart& part, const Diagram& whole) {
  Diagram diagram;
  for (const std::uint32_t set : part.sets) {
    IndexList& members = diagram.sets.emplace_back().members;
    for (const std::uint32_t member : whole.sets[set].members)
      members.push_back(place_in(part.attractors, member));
  }
  for (const std::uint32_t edge : part.edges) {
    diagram.edges.push_back(
        {place_in(part.sets, whole.edges[edge].from), place_in(part.sets, whole.edges[edge].to)});
  }
  return diagram;
}

std::size_t distinct_colours(const ShapeColours& colours) {
  return std::set(colours.begin(), colours.end()).size();
}

void refine_colours(ShapeColours& attractors, const Diagram& diagram, const Run& run) {
  for (std::size_t before = 0; before < distinct_colours(attractors);) {
    run.poll();
    before = distinct_colours(attractors);
    ShapeColours sets;
    for (const Diagram::Set& set : diagram.sets) {
      std::uint64_t& colour = sets.emplace_back();
      for (const std::uint32_t member : set.members) colour += mix(attractors[member], 0);
    }
    ShapeColours linked = sets;
    for (const Diagram::Edge& edge : diagram.edges) {
      linked[edge.from] += mix(sets[edge.to], 1);
      linked[edge.to] += mix(sets[edge.from], 2);
    }
    for (std::size_t i = 0; i < sets.size(); ++i) {
      for (const std::uint32_t member : diagram.sets[i].members) attractors[member] += mix(linked[i], 3);
    }
  }
}

// Of tied attractors, the one of lowest `rank` is singled out.
IndexList attractor_order(const Diagram& diagram, const IndexList& rank, const Run& run) {
  ShapeColours colours(rank.size());
  for (std::uint64_t round = 4;; ++round) {
    refine_colours(colours, diagram, run);
    IndexList order = order_by(rank.size(), [&](auto a, auto b) {
      return std::tie(colours[a], rank[a]) < std::tie(colours[b], rank[b]);
    });
    const auto tie =
        std::ranges::adjacent_find(order, [&](auto a, auto b) { return colours[a] == colours[b]; });
    if (tie == order.end()) return order;
    colours[*tie] = mix(colours[*tie], round);
  }
}

// Reorders the part's lists, and returns what is then equal for parts of one shape.
std::vector<IndexList> arrange_part(DiagramPart& part, const Diagram& whole, const IndexList& rank,
                                    const Run& run) {
  Diagram diagram = bare_diagram(part, whole);
  const IndexList order = attractor_order(diagram, picked_from(rank, part.attractors), run);
  const IndexList place = inverse_order(order);
  for (Diagram::Set& set : diagram.sets) set.members = renamed_list(set.members, place);
  const std::vector<Diagram::Edge> edges = diagram.edges;
  const IndexList set_place = sort_diagram(diagram);
  const auto ends = [&](std::uint32_t edge) {
    return std::pair(set_place[edges[edge].from], set_place[edges[edge].to]);
  };
  part = {picked_from(part.attractors, order), picked_from(part.sets, inverse_order(set_place)),
          picked_from(part.edges, order_by(edges.size(), [&](auto a, auto b) { return ends(a) < ends(b); }))};

  std::vector<IndexList> shape(1);
  for (const Diagram::Edge& edge : diagram.edges) shape[0].insert(shape[0].end(), {edge.from, edge.to});
  for (Diagram::Set& set : diagram.sets) shape.push_back(std::move(set.members));
  return shape;
}

}  // namespace

std::vector<DiagramPart> diagram_parts(const Model& model, const Analysis& analysis) {
  State inputs(model.size());
  for (const Variable v : model.open_inputs()) inputs.set(v);
  std::vector<DiagramPart> parts;
  std::map<State, std::size_t> part_of_inputs;
  std::vector<std::size_t> part_of_attractor;
  for (std::uint32_t i = 0; i < analysis.attractors.size(); ++i) {
    const auto [at, added] = part_of_inputs.try_emplace(analysis.attractors[i].state & inputs, parts.size());
    if (added) parts.emplace_back();
    parts[at->second].attractors.push_back(i);
    part_of_attractor.push_back(at->second);
  }
  const Diagram& diagram = analysis.commitment;
  const auto part_of = [&](std::uint32_t set) -> DiagramPart& {
    return parts[part_of_attractor[diagram.sets[set].members[0]]];
  };
  for (std::uint32_t i = 0; i < diagram.sets.size(); ++i) part_of(i).sets.push_back(i);
  for (std::uint32_t i = 0; i < diagram.edges.size(); ++i) part_of(diagram.edges[i].from).edges.push_back(i);
  return parts;
}

std::vector<std::vector<DiagramPart>> group_by_shape(std::vector<DiagramPart> parts, const Analysis& analysis,
                                                     const Run& run) {
  // Where the shape leaves a choice, attractors of one phenotype are made to correspond.
  const IndexList rank = analysis.phenotypes ? phenotype_of_attractors(*analysis.phenotypes)
                                             : IndexList(analysis.attractors.size());
  // Only parts with equal numbers of everything are worth arranging.
  const auto sizes_of = [](const DiagramPart& part) {
    return std::tuple(part.attractors.size(), part.sets.size(), part.edges.size());
  };
  std::map<std::tuple<std::size_t, std::size_t, std::size_t>, std::size_t> alike;
  for (const DiagramPart& part : parts) ++alike[sizes_of(part)];

  std::vector<std::vector<DiagramPart>> groups;
  std::map<std::vector<IndexList>, std::size_t> group_of_shape;
  for (DiagramPart& part : parts) {
    std::size_t group = groups.size();
    if (alike[sizes_of(part)] > 1) {
      group =
          group_of_shape.try_emplace(arrange_part(part, analysis.commitment, rank, run), group).first->second;
    }
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(std::move(part));
  }
  return groups;
}

}  // namespace catchment
