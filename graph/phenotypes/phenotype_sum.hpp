#pragma once

#include <map>
#include <string>
#include <vector>

#include "graph/phenotypes/phenotype_analysis.hpp"

namespace catchment {

/// Adds up the phenotypes of disjoint sets of input combinations, in any order.
class PhenotypeSum {
 public:
  explicit PhenotypeSum(PhenotypeOptions options) : options_(std::move(options)) {}

  /// `part` holds for each of the `times` values of some inputs that `where` is true for.
  void add(const PhenotypeAnalysis& part, const Expression& where, const Count& times);
  PhenotypeAnalysis finish() const;

 private:
  PhenotypeOptions options_;
  Count states_;
  std::map<std::string, std::uint32_t> arrival_;  // Phenotypes are numbered as they come, until the end.
  ExpressionBuilder gates_;
  std::vector<ExpressionBuilder::Id> exists_under_;
  DiagramSum diagram_;
};

}  // namespace catchment
