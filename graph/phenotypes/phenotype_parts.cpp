// The driver cuts the inputs, if at all. Each slice gives an analysis of its own, and those are added up.
#include "graph/phenotypes/phenotype_parts.hpp"

#include <mutex>

#include "graph/phenotypes/joint_phenotypes.hpp"
#include "graph/phenotypes/listed_phenotypes.hpp"
#include "graph/phenotypes/phenotype_sum.hpp"
#include "graph/slices/slice_driver.hpp"
#include "graph/symbolic/set_bdd.hpp"

namespace catchment {

PhenotypeAnalysis visit_phenotype_sets(const Model& model, const Run& run, const PhenotypeOptions& options,
                                       const std::vector<Expression>& carried,
                                       const PhenotypePartVisitor& visit) {
  std::vector<Expression> observed;
  observed.reserve(options.markers.size() + carried.size());
  for (const Variable marker : options.markers) observed.push_back(Expression::variable(marker));
  observed.insert(observed.end(), carried.begin(), carried.end());
  Slice whole = whole_model(model, observed);
  if (may_reduce(whole.network, run)) keep_cone_of_influence(model, whole);

  const auto solve = model.update() == Update::Asynchronous ? find_joint_phenotypes : find_listed_phenotypes;
  PhenotypeSteps steps(run, PhenotypeStep::Cutting);
  PhenotypeSum sum(options);
  Reservation room(run, "the conditions of the phenotypes");
  std::mutex mutex;
  steps.explain_limits([&] {
    for_each_slice(model, run, std::move(whole), [&](const SlicePart& part) {
      const InputCombinations combinations = part.combinations();
      Bdd bdd = unlimited_bdd(combinations.inputs, run);
      const Expression where = bdd.to_expression(combinations.insert_into(bdd));
      const auto visit_slice = [&](const PhenotypeSets& sets) {
        visit(sets, std::span(part.slice.observed).last(carried.size()), combinations);
      };
      // This comes first, since nothing may run out of memory once the visitor has succeeded.
      room.grow(where.gates().size_bytes());
      const PhenotypeAnalysis found =
          solve(model, part.slice, run, options, steps, visit ? visit_slice : PhenotypeSetsVisitor());
      const std::lock_guard lock(mutex);
      sum.add(found, where, combinations.values.size());
    });
  });
  return sum.finish();
}

}  // namespace catchment
