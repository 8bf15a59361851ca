#include "tests/support/reference_solver.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <set>

namespace catchment::testing {
namespace {

using SwitchCounts = std::map<std::pair<Variable, bool>, std::uint64_t>;

void count_switches(SwitchCounts& counts, std::uint32_t from, std::uint32_t to) {
  for (Variable v = 0; ((from ^ to) >> v) != 0; ++v) {
    if ((((from ^ to) >> v) & 1U) != 0) ++counts[{v, ((to >> v) & 1U) != 0}];
  }
}

std::vector<Flip> as_flips(const SwitchCounts& counts) {
  std::vector<Flip> flips;
  for (const auto& [change, count] : counts) flips.push_back({change.first, change.second, count});
  return flips;
}

std::uint32_t set_with(const Diagram& diagram, const IndexList& members) {
  const auto before = [](const Diagram::Set& set, const IndexList& list) {
    return set.members.size() < list.size() || (set.members.size() == list.size() && set.members < list);
  };
  return std::lower_bound(diagram.sets.begin(), diagram.sets.end(), members, before) - diagram.sets.begin();
}

}  // namespace

ReferenceSolver::ReferenceSolver(const Network& network, const Conditions& conditions)
    : variables_(network.size()), node_of_(std::size_t{1} << variables_, kNoNode) {
  const auto transitions = reference_transitions(network, conditions);
  for (const auto& [state, next] : transitions) states_.push_back(state);
  std::sort(states_.begin(), states_.end(), [](std::uint32_t a, std::uint32_t b) {
    const std::uint32_t first_difference = (a ^ b) & -(a ^ b);
    return (b & first_difference) != 0;
  });
  for (Node node = 0; node < size(); ++node) node_of_[states_[node]] = node;
  successors_.resize(size());
  predecessors_.resize(size());
  for (Node node = 0; node < size(); ++node) {
    for (const std::uint32_t next : transitions.at(states_[node])) {
      successors_[node].push_back(node_of_[next]);
      predecessors_.at(node_of_[next]).push_back(node);
    }
  }
  find_components();
  labels_ = lists_reached(attractors_);
}

void ReferenceSolver::find_components() {
  if (states_.empty()) return;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS> graph(size());
  for (Node node = 0; node < size(); ++node) {
    for (const Node next : successors_[node]) add_edge(node, next, graph);
  }
  component_of_.resize(size());
  components_.resize(boost::strong_components(graph, component_of_.data()));
  std::vector<bool> can_be_left(components_.size());
  for (Node node = 0; node < size(); ++node) {
    components_[component_of_[node]].push_back(node);
    for (const Node next : successors_[node]) {
      if (component_of_[next] != component_of_[node]) can_be_left[component_of_[node]] = true;
    }
  }
  for (std::size_t i = 0; i < components_.size(); ++i) {
    if (!can_be_left[i]) attractors_.push_back(components_[i]);
  }
  std::sort(attractors_.begin(), attractors_.end());
}

bool ReferenceSolver::holds(const Expression& expression, Node node) const {
  return reference_value(expression, states_[node]);
}

std::vector<bool> ReferenceSolver::can_reach(const Nodes& targets) const {
  std::vector<bool> found(size());
  Nodes queue = targets;
  for (const Node node : targets) found[node] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Node before : predecessors_[queue[i]]) {
      if (!found[before]) queue.push_back(before);
      found[before] = true;
    }
  }
  return found;
}

std::vector<bool> ReferenceSolver::must_reach(const Nodes& targets) const {
  std::vector<bool> found(size());
  std::vector<std::size_t> successors_found(size());
  Nodes queue = targets;
  for (const Node node : targets) found[node] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Node before : predecessors_[queue[i]]) {
      if (found[before] || ++successors_found[before] < successors_[before].size()) continue;
      found[before] = true;
      queue.push_back(before);
    }
  }
  return found;
}

std::vector<IndexList> ReferenceSolver::lists_reached(const std::vector<Nodes>& targets) const {
  std::vector<IndexList> lists(size());
  for (std::uint32_t target = 0; target < targets.size(); ++target) {
    const std::vector<bool> basin = can_reach(targets[target]);
    for (Node node = 0; node < size(); ++node) {
      if (basin[node]) lists[node].push_back(target);
    }
  }
  return lists;
}

Diagram ReferenceSolver::diagram(const std::vector<IndexList>& lists, bool with_flips) const {
  std::map<std::pair<std::size_t, IndexList>, std::uint64_t> sizes;
  for (const IndexList& list : lists) ++sizes[{list.size(), list}];
  Diagram diagram;
  for (const auto& [key, count] : sizes) diagram.sets.push_back({key.second, count});
  IndexList set_of;
  for (const IndexList& list : lists) set_of.push_back(set_with(diagram, list));

  std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<std::set<Node>, SwitchCounts>> edges;
  for (Node node = 0; node < size(); ++node) {
    for (const Node next : successors_[node]) {
      if (set_of[next] == set_of[node]) continue;
      auto& [border, switches] = edges[{set_of[node], set_of[next]}];
      border.insert(node);
      if (with_flips) count_switches(switches, states_[node], states_[next]);
    }
  }
  for (const auto& [ends, crossing] : edges) {
    diagram.edges.push_back({ends.first, ends.second, crossing.first.size(), as_flips(crossing.second)});
  }
  return diagram;
}

Attractor ReferenceSolver::summary(const Nodes& nodes) const {
  std::uint32_t varying = 0;
  for (const Node node : nodes) varying |= states_[node] ^ states_[nodes.front()];
  return {state(nodes.front()), State(variables_, varying), nodes.size()};
}

Phenotypes ReferenceSolver::phenotypes(const Analysis& analysis) const {
  Phenotypes phenotypes{analysis.options.markers};
  std::map<std::string, IndexList> by_pattern;
  for (std::uint32_t i = 0; i < attractors_.size(); ++i) {
    const Attractor& attractor = analysis.attractors[i];
    std::string pattern;
    for (const Variable v : phenotypes.markers)
      pattern += attractor.varying[v] ? '*' : (attractor.state[v] ? '1' : '0');
    by_pattern[pattern].push_back(i);
  }
  std::vector<Nodes> targets;
  for (const auto& [pattern, members] : by_pattern) {
    phenotypes.list.push_back({pattern, members});
    Nodes& target = targets.emplace_back();
    for (const std::uint32_t i : members)
      target.insert(target.end(), attractors_[i].begin(), attractors_[i].end());
  }
  if (analysis.options.basins) phenotypes.diagram = diagram(lists_reached(targets), analysis.options.flips);
  return phenotypes;
}

Refinement ReferenceSolver::refinement(const Analysis& analysis) const {
  std::vector<Nodes> sets(analysis.commitment.sets.size());
  for (Node node = 0; node < size(); ++node)
    sets[set_with(analysis.commitment, labels_[node])].push_back(node);
  const std::vector<IndexList> lists = lists_reached(sets);
  Refinement refined{diagram(lists, false)};
  refined.commitment_set.resize(refined.diagram.sets.size());
  for (Node node = 0; node < size(); ++node) {
    refined.commitment_set[set_with(refined.diagram, lists[node])] =
        set_with(analysis.commitment, labels_[node]);
  }
  return refined;
}

Analysis ReferenceSolver::analysis(const AnalysisOptions& options) const {
  Analysis analysis{options, size()};
  for (const Nodes& nodes : attractors_) analysis.attractors.push_back(summary(nodes));
  if (!options.markers.empty()) analysis.phenotypes = phenotypes(analysis);
  if (!options.basins) return analysis;
  for (const IndexList& label : labels_) {
    for (const std::uint32_t i : label) analysis.attractors[i].weak += 1;
    if (label.size() == 1) analysis.attractors[label.front()].strong += 1;
  }
  for (std::size_t i = 0; options.cycle_free && i < attractors_.size(); ++i) {
    const std::vector<bool> basin = must_reach(attractors_[i]);
    analysis.attractors[i].cycle_free = std::count(basin.begin(), basin.end(), true);
  }
  analysis.commitment = diagram(labels_, options.flips);
  if (options.refine) analysis.refined = refinement(analysis);
  return analysis;
}

CycleAnalysis ReferenceSolver::cycles() const {
  CycleAnalysis result{analysis({.basins = false, .cycle_free = false}), components_.size()};
  std::vector<Nodes> ordered = components_;
  std::sort(ordered.begin(), ordered.end(), [](const Nodes& a, const Nodes& b) {
    return a.size() != b.size() ? a.size() > b.size() : a < b;
  });
  for (const Nodes& nodes : ordered) {
    if (nodes.size() == 1) break;
    SwitchCounts exits;
    for (const Node node : nodes) {
      for (const Node next : successors_[node]) {
        if (component_of_[next] != component_of_[node]) count_switches(exits, states_[node], states_[next]);
      }
    }
    if (exits.empty()) continue;
    const Attractor shape = summary(nodes);
    result.cycles.push_back(
        {shape.state, shape.varying, shape.size, labels_[nodes.front()], as_flips(exits)});
    result.cycle_count += 1;
    result.cycle_states += shape.size;
  }
  return result;
}

}  // namespace catchment::testing
