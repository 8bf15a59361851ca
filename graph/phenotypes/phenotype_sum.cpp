#include "graph/phenotypes/phenotype_sum.hpp"

namespace catchment {

void PhenotypeSum::add(const PhenotypeAnalysis& part, const Expression& where, const Count& times) {
  states_ += part.states * times;
  const ExpressionBuilder::Id here = gates_.insert(where);
  IndexList rename;
  for (std::size_t i = 0; i < part.phenotypes.list.size(); ++i) {
    const auto [at, added] = arrival_.try_emplace(part.phenotypes.list[i].pattern, arrival_.size());
    if (added) exists_under_.push_back(ExpressionBuilder::kFalse);
    ExpressionBuilder::Id& under = exists_under_[rename.emplace_back(at->second)];
    under = gates_.disjunction(under, gates_.conjunction(here, gates_.insert(part.exists_under[i])));
  }
  diagram_.add(part.phenotypes.diagram, rename, times);
}

PhenotypeAnalysis PhenotypeSum::finish() const {
  PhenotypeAnalysis sum{options_, states_, {options_.markers}};
  IndexList place(arrival_.size());
  for (const auto& [pattern, number] : arrival_) {
    place[number] = sum.exists_under.size();
    sum.phenotypes.list.push_back({pattern, {}});
    sum.exists_under.push_back(gates_.build(exists_under_[number]));
  }
  DiagramSum renamed;
  renamed.add(diagram_.finish(), place);
  sum.phenotypes.diagram = renamed.finish();
  return sum;
}

}  // namespace catchment
