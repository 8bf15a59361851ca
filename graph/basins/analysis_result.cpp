// The analysis of each slice is repeated for each of its input combinations. The repeats are renumbered and
// summed, in an order that no setting changes.
#include "graph/basins/analysis_result.hpp"

#include <map>

namespace catchment {
namespace {

std::string phenotype_pattern(const Attractor& attractor, const std::vector<Variable>& markers) {
  std::string pattern;
  for (const Variable v : markers)
    pattern += attractor.varying[v] ? '*' : static_cast<char>('0' + attractor.state[v]);
  return pattern;
}

// Sorts the attractors, and returns the new index of each.
IndexList sort_attractors(std::vector<Attractor>& attractors) {
  // The first 64 variables settle most comparisons.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> order;
  order.reserve(attractors.size());
  for (const Attractor& attractor : attractors) {
    std::uint64_t key = 0;
    for_each_on(attractor.state, [&](Variable v) { key |= v < 64 ? std::uint64_t{1} << (63 - v) : 0; });
    order.emplace_back(key, order.size());
  }
  std::sort(order.begin(), order.end(), [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first
                              : state_less(attractors[a.second].state, attractors[b.second].state);
  });
  IndexList place(order.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) place[order[i].second] = i;
  for (IndexList to = place; const auto& [key, i] : order) {
    while (to[i] != i) {
      const std::uint32_t target = to[i];
      std::swap(attractors[i], attractors[target]);
      std::swap(to[i], to[target]);
    }
  }
  return place;
}

// Sums `parts`. With a plan, they are its slices, and each stands for all its input combinations.
class AnalysisSum {
 public:
  AnalysisSum(std::vector<Analysis> parts, const AnalysisOptions& options, const SlicePlan* plan, Run run)
      : parts_(std::move(parts)), plan_(plan), run_(std::move(run)), whole_{options} {}

  Analysis finish() && {
    add_attractors();
    const AnalysisOptions& options = whole_.options;
    if (!options.markers.empty()) whole_.phenotypes = group_by_phenotype(whole_.attractors, options.markers);
    if (options.basins) add_commitment();
    if (options.basins && whole_.phenotypes) add_phenotype_diagram();
    if (options.basins && options.refine) add_refinement();
    return std::move(whole_);
  }

 private:
  std::size_t combinations(std::size_t part) const {
    return plan_ != nullptr ? plan_->combinations(part) : 1;
  }

  void add_attractors() {
    std::size_t total = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) total += combinations(i) * parts_[i].attractors.size();
    whole_.attractors.reserve(total);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      whole_.states += parts_[i].states * combinations(i);
      for (std::size_t which = 0; which < combinations(i); ++which) {
        run_.poll();
        const State inputs = plan_ != nullptr ? plan_->combination(i, which) : State();
        for (const Attractor& attractor : parts_[i].attractors) {
          whole_.attractors.push_back(attractor);
          if (plan_ != nullptr) whole_.attractors.back().state |= inputs;
        }
      }
    }
    place_ = sort_attractors(whole_.attractors);
  }

  // Calls `visit` for each input combination of each part that has states, with the new indices of its
  // attractors, and whether the combination is the part's last.
  template <typename Visit>
  void for_each_combination(Visit visit) {
    IndexList rename;
    auto next = place_.begin();
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const auto count = static_cast<std::ptrdiff_t>(parts_[i].attractors.size());
      for (std::size_t which = 0; count > 0 && which < combinations(i); ++which, next += count) {
        run_.poll();
        rename.assign(next, next + count);
        visit(parts_[i], rename, which + 1 == combinations(i));
      }
    }
  }

  void add_commitment() {
    // The refinement still needs the parts' own sets.
    for_each_combination([&](Analysis& part, const IndexList& rename, bool last) {
      append_diagram(whole_.commitment,
                     last && !whole_.options.refine ? std::move(part.commitment) : part.commitment, rename);
    });
    sort_diagram(whole_.commitment);
  }

  void add_phenotype_diagram() {
    const IndexList phenotype_of = phenotype_of_attractors(*whole_.phenotypes);
    DiagramSum sum;
    for_each_combination([&](const Analysis& part, const IndexList& attractors, bool /*last*/) {
      IndexList rename;
      for (const auto& phenotype : part.phenotypes->list)
        rename.push_back(phenotype_of[attractors[phenotype.attractors.front()]]);
      sum.add(part.phenotypes->diagram, rename);
    });
    whole_.phenotypes->diagram = sum.finish();
  }

  void add_refinement() {
    Diagram refined;
    for_each_combination([&](Analysis& part, const IndexList& attractors, bool last) {
      IndexList rename;
      for (const Diagram::Set& set : part.commitment.sets) {
        rename.push_back(index_of_set(whole_.commitment, renamed_list(set.members, attractors)));
      }
      append_diagram(refined, last ? std::move(part.refined->diagram) : part.refined->diagram, rename);
    });
    sort_diagram(refined);
    whole_.refined = {std::move(refined), {}};
    // A state's own set has the longest list of those that it reaches, and so comes last.
    for (const Diagram::Set& set : whole_.refined->diagram.sets)
      whole_.refined->commitment_set.push_back(set.members.back());
  }

  std::vector<Analysis> parts_;
  const SlicePlan* plan_;
  Run run_;
  Analysis whole_;
  IndexList place_;
};

}  // namespace

Phenotypes group_by_phenotype(const std::vector<Attractor>& attractors,
                              const std::vector<Variable>& markers) {
  std::map<std::string, IndexList> groups;
  for (std::uint32_t i = 0; i < attractors.size(); ++i)
    groups[phenotype_pattern(attractors[i], markers)].push_back(i);
  Phenotypes phenotypes{markers, {}, {}};
  for (auto& [pattern, members] : groups) phenotypes.list.push_back({pattern, std::move(members)});
  return phenotypes;
}

IndexList phenotype_of_attractors(const Phenotypes& phenotypes) {
  IndexList phenotype_of;
  for (std::uint32_t i = 0; i < phenotypes.list.size(); ++i) {
    for (const std::uint32_t attractor : phenotypes.list[i].attractors) {
      phenotype_of.resize(std::max<std::size_t>(phenotype_of.size(), attractor + 1));
      phenotype_of[attractor] = i;
    }
  }
  return phenotype_of;
}

Analysis sum_slices(std::vector<Analysis> parts, const AnalysisOptions& options, const SlicePlan& plan,
                    const Run& run) {
  return AnalysisSum(std::move(parts), options, &plan, run).finish();
}

Analysis join_analyses(std::vector<Analysis> parts) {
  if (parts.empty()) return {};
  const AnalysisOptions options = parts.front().options;
  return AnalysisSum(std::move(parts), options, nullptr, Run()).finish();
}

}  // namespace catchment
