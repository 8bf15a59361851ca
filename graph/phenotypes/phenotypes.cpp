#include "graph/phenotypes/phenotypes.hpp"

#include <algorithm>

#include "graph/phenotypes/phenotype_parts.hpp"
#include "graph/phenotypes/phenotype_sum.hpp"

namespace catchment {

PhenotypeAnalysis find_phenotypes(const Model& model, const Run& run, const PhenotypeOptions& options) {
  return visit_phenotype_sets(model, run, options, {}, {});
}

PhenotypeAnalysis join_phenotypes(const std::vector<PhenotypeBlock>& blocks) {
  PhenotypeSum sum(blocks.at(0).analysis.options);
  for (const PhenotypeBlock& block : blocks) sum.add(block.analysis, Expression::cube(block.inputs), 1);
  return sum.finish();
}

std::vector<Variable> unread_variables(const Model& model) {
  // A multi-valued variable goes by its first bit.
  Substitution whole_of = identity_substitution(model.size());
  for (const LevelGroup& group : model.levels().accepted) {
    for (const Variable bit : group.bits) whole_of[bit] = group.bits.front();
  }
  State read(model.size());
  for (Variable v = 0; v < model.size(); ++v) {
    for_each_read(model.network().rule(v), [&](Variable regulator) {
      if (whole_of[regulator] != whole_of[v]) read.set(whole_of[regulator]);
    });
  }
  std::vector<Variable> unread;
  for (Variable v = 0; v < model.size(); ++v) {
    if (!read[whole_of[v]] && !model.fixed(v) && !std::ranges::binary_search(model.inputs(), v))
      unread.push_back(v);
  }
  return unread;
}

}  // namespace catchment
