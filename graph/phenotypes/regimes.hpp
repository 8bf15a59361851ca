#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "graph/phenotypes/open_inputs.hpp"
#include "graph/phenotypes/phenotypes.hpp"
#include "graph/symbolic/set_description.hpp"

// The input combinations, grouped by which phenotypes exist under them. Everything here depends on the model
// and the markers alone. Under `from`, a combination without a state is counted nowhere.
namespace catchment {

struct Regime {
  IndexList phenotypes;
  Count input_combinations;
};

/// The few terms that cover most of a condition on the inputs.
struct ShortCondition {
  Cover cover;       ///< Prime implicants. Each adds no more combinations than the one before it.
  bool cut = false;  ///< Whether the condition also holds outside them.
  Count covered;     ///< The combinations that they cover.
};

/// A decision tree over the inputs.
struct RegimeTree {
  struct Share {
    std::uint32_t regime;
    Count input_combinations;
  };
  Count input_combinations;
  std::vector<Share> regimes;  ///< Those that occur here, by index. Inner nodes have them too.
  /// Of an inner node: the position in Regimes::inputs of the input that it asks for.
  std::optional<std::uint32_t> input;
  /// One for each value of that input. Under `from`, a child may have no combination.
  std::vector<RegimeTree> children;
};

struct RegimeSets;

/// Copies share their decision diagram, and serve one thread at a time. They keep the Run that made them.
struct Regimes {
  Count input_combinations;  ///< The open combinations that have a state: the sum over the regimes.
  std::vector<Count> phenotype_combinations;  ///< For each phenotype, under how many it exists.
  std::vector<Regime> list;                   ///< By list_less.
  std::vector<OpenInput> inputs;              ///< By name.
  /// For each of `inputs`, the combinations in which a change of it alone, by one level, can lead to another
  /// regime.
  std::vector<Count> influence;
  std::shared_ptr<RegimeSets> sets;

  /// A cover of prime implicants, none redundant, in which inadmissible values are don't-cares. Nothing if it
  /// would have more than `max_terms` terms.
  std::optional<Cover> phenotype_condition(std::size_t phenotype, std::size_t max_terms) const;
  std::optional<Cover> regime_condition(std::size_t regime, std::size_t max_terms) const;
  /// At most `max_terms` terms. It is quick however long the whole cover would be.
  ShortCondition short_phenotype_condition(std::size_t phenotype, std::size_t max_terms) const;
  ShortCondition short_regime_condition(std::size_t regime, std::size_t max_terms) const;
  /// Each inner node asks for the input that tells most about the regime. A leaf has one regime, or lies
  /// `depth` questions below the root.
  RegimeTree tree(unsigned depth) const;
};

/// `analysis` must be this model's.
Regimes find_regimes(const Model& model, const Run& run, const PhenotypeAnalysis& analysis);

}  // namespace catchment
