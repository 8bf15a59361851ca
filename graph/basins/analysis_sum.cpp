// Each part is copied out to each of its input combinations, renumbered and summed, in an order that no
// setting changes.
#include "graph/basins/analysis_sum.hpp"

namespace catchment {
namespace {

// Sorts the attractors, and returns the new index of each.
IndexList sort_attractors(std::vector<Attractor>& attractors) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>>
      order;  // The first 64 variables settle most comparisons.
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
  AnalysisSum(const std::vector<Analysis>& parts, const AnalysisOptions& options, const SlicePlan* plan,
              Run run)
      : parts_(parts), plan_(plan), run_(std::move(run)), whole_{options} {}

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
  std::size_t copies(std::size_t part) const { return plan_ != nullptr ? plan_->combinations(part) : 1; }

  void add_attractors() {
    std::size_t total = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) total += copies(i) * parts_[i].attractors.size();
    whole_.attractors.reserve(total);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      whole_.states += parts_[i].states * copies(i);
      for (std::size_t copy = 0; copy < copies(i); ++copy) {
        run_.poll();
        const State inputs = plan_ != nullptr ? plan_->combination(i, copy) : State();
        for (const Attractor& attractor : parts_[i].attractors) {
          whole_.attractors.push_back(attractor);
          if (plan_ != nullptr) whole_.attractors.back().state |= inputs;
        }
      }
    }
    place_ = sort_attractors(whole_.attractors);
  }

  // Calls `visit` for each copy of each part that has states, with the new indices of its attractors.
  template <typename Visit>
  void for_each_copy(Visit visit) const {
    IndexList rename;
    auto next = place_.begin();
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const auto count = static_cast<std::ptrdiff_t>(parts_[i].attractors.size());
      for (std::size_t copy = 0; count > 0 && copy < copies(i); ++copy, next += count) {
        run_.poll();
        rename.assign(next, next + count);
        visit(parts_[i], rename);
      }
    }
  }

  void add_commitment() {
    DiagramSum sum;
    for_each_copy([&](const Analysis& part, const IndexList& rename) { sum.add(part.commitment, rename); });
    whole_.commitment = sum.finish();
  }

  void add_phenotype_diagram() {
    const IndexList phenotype_of = phenotype_of_attractors(*whole_.phenotypes);
    DiagramSum sum;
    for_each_copy([&](const Analysis& part, const IndexList& attractors) {
      IndexList rename;
      for (const auto& phenotype : part.phenotypes->list)
        rename.push_back(phenotype_of[attractors[phenotype.attractors.front()]]);
      sum.add(part.phenotypes->diagram, rename);
    });
    whole_.phenotypes->diagram = sum.finish();
  }

  void add_refinement() {
    DiagramSum sum;
    for_each_copy([&](const Analysis& part, const IndexList& attractors) {
      IndexList rename;
      for (const Diagram::Set& set : part.commitment.sets) {
        rename.push_back(index_of_set(whole_.commitment, renamed_list(set.members, attractors)));
      }
      sum.add(part.refined->diagram, rename);
    });
    whole_.refined = {sum.finish(), {}};
    // A state's own set has the longest list of those that it reaches, and so comes last.
    for (const Diagram::Set& set : whole_.refined->diagram.sets)
      whole_.refined->commitment_set.push_back(set.members.back());
  }

  const std::vector<Analysis>& parts_;
  const SlicePlan* plan_;
  Run run_;
  Analysis whole_;
  IndexList place_;
};

}  // namespace

Analysis sum_slices(const std::vector<Analysis>& parts, const AnalysisOptions& options, const SlicePlan& plan,
                    const Run& run) {
  return AnalysisSum(parts, options, &plan, run).finish();
}

Analysis join_analyses(const std::vector<Analysis>& parts) {
  return parts.empty() ? Analysis() : AnalysisSum(parts, parts.front().options, nullptr, Run()).finish();
}

}  // namespace catchment
