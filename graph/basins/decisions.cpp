#include "graph/basins/decisions.hpp"

#include <algorithm>
#include <map>

#include "graph/basins/slice_attractors.hpp"
#include "graph/basins/slice_solution.hpp"
#include "graph/symbolic/set_assembly.hpp"

namespace catchment {
namespace {

class BorderDescriber {
 public:
  BorderDescriber(const Model& model, const Run& run, const Analysis& analysis, bool of_phenotypes,
                  std::size_t max_terms)
      : model_(model),
        run_(run),
        analysis_(analysis),
        of_phenotypes_(of_phenotypes),
        diagram_(of_phenotypes ? analysis.phenotypes.value().diagram : analysis.commitment),
        member_of_(of_phenotypes ? phenotype_of_attractors(*analysis.phenotypes)
                                 : identity_substitution(analysis.attractors.size())),
        describer_(model, run, {.expression = true, .max_terms = max_terms}),
        edges_by_first_member_(member_of_.size()),
        descriptions_(diagram_.edges.size()) {}

  std::vector<SetDescription> describe(const IndexList& edges) && {
    for (const std::uint32_t edge : edges) {
      edges_by_first_member_[diagram_.sets[diagram_.edges.at(edge).from].members.front()].push_back(edge);
      if (of_phenotypes_) assemblies_.try_emplace(edge, describer_);
    }
    std::map<std::uint32_t, CombinationGroups> needed;
    for (const CombinationAttractors& combination : attractors_by_combination(analysis_)) {
      run_.poll();
      const IndexList attractors = combination.by_rank();
      const State& inputs = analysis_.attractors[attractors.front()].state;
      const IndexList members = picked_from(member_of_, attractors);
      if (!possible_edges(members).empty()) needed[combination.slice][members].push_back(inputs);
    }
    IndexList slices;
    for (const auto& entry : needed) slices.push_back(entry.first);
    plan_analysis(model_, run_).for_each(slices, [&](const SlicePart& part) {
      add_slice(part, needed.at(part.index));
    });
    for (auto& [edge, assembly] : assemblies_) descriptions_[edge] = assembly.finish();
    return std::move(descriptions_);
  }

 private:
  // A slice's input combinations, grouped by the diagram's member for each of its attractors.
  using CombinationGroups = std::map<IndexList, std::vector<State>>;

  IndexList possible_edges(IndexList members) const {
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    IndexList possible;
    for (const std::uint32_t member : members) {
      for (const std::uint32_t edge : edges_by_first_member_[member]) {
        const IndexList& from = diagram_.sets[diagram_.edges[edge].from].members;
        if (list_includes(members, from)) possible.push_back(edge);
      }
    }
    return possible;
  }

  void add_slice(const SlicePart& part, const CombinationGroups& groups) {
    SliceSolution solution(part.slice, run_);
    for (const auto& [members, inputs] : groups) {
      const IndexList rename = picked_from(members, attractor_ranks(solution.attractors()));
      const auto sets = solution.commitment().renamed(rename);
      std::map<IndexList, std::size_t> class_of;
      for (const Diagram::Set& set : sets->classes()) class_of.emplace(set.members, class_of.size());
      for (const std::uint32_t edge : possible_edges(members)) {
        run_.poll();
        const auto from = class_of.find(diagram_.sets[diagram_.edges[edge].from].members);
        const auto to = class_of.find(diagram_.sets[diagram_.edges[edge].to].members);
        if (from == class_of.end() || to == class_of.end()) continue;
        const StateSet border =
            sets->states(from->second) & solution.reduced().space->predecessors(sets->states(to->second));
        add_piece(edge, describer_.piece(border), {part.plan.cut(), inputs});
      }
    }
  }

  // An edge between commitment sets lies in one input combination.
  void add_piece(std::uint32_t edge, const SetPiece& piece, const InputCombinations& combinations) {
    if (of_phenotypes_) return assemblies_.at(edge).add(piece, combinations);
    descriptions_[edge] = describer_.describe(piece, combinations);
  }

  const Model& model_;
  const Run& run_;
  const Analysis& analysis_;
  bool of_phenotypes_;
  const Diagram& diagram_;
  IndexList member_of_;
  Describer describer_;
  std::vector<IndexList> edges_by_first_member_;
  std::map<std::uint32_t, SetAssembly> assemblies_;
  std::vector<SetDescription> descriptions_;
};

}  // namespace

std::vector<Flip> ranked_flips(std::vector<Flip> flips) {
  std::stable_sort(flips.begin(), flips.end(),
                   [](const Flip& a, const Flip& b) { return a.transitions > b.transitions; });
  return flips;
}

Count total_transitions(const std::vector<Flip>& flips) {
  Count total;
  for (const Flip& flip : flips) total += flip.transitions;
  return total;
}

std::vector<std::vector<Flip>> losing_flips(const Diagram& diagram, std::size_t members) {
  std::vector<std::vector<Flip>> losing(members);
  IndexList lost;
  for (const Diagram::Edge& edge : diagram.edges) {
    const IndexList& before = diagram.sets[edge.from].members;
    const IndexList& after = diagram.sets[edge.to].members;
    lost.clear();
    std::set_difference(before.begin(), before.end(), after.begin(), after.end(), std::back_inserter(lost));
    for (const std::uint32_t member : lost) add_flips(losing[member], edge.flips);
  }
  for (std::vector<Flip>& flips : losing) flips = ranked_flips(std::move(flips));
  return losing;
}

std::vector<SetDescription> describe_borders(const Model& model, const Run& run, const Analysis& analysis,
                                             bool of_phenotypes, const IndexList& edges,
                                             std::size_t max_terms) {
  return BorderDescriber(model, run, analysis, of_phenotypes, max_terms).describe(edges);
}

}  // namespace catchment
