#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/control/mutants.hpp"

// The phenotype sets of many mutants. Each mutant is a unit of work that needs nothing from the others.
namespace catchment {

struct MutantResult {
  Mutant mutant;
  Count states;
  Phenotypes phenotypes;  ///< As analyze() gives them for the mutated model.
  std::string limit;      ///< If not empty, the limit that was reached: `states` and `phenotypes` are empty.

  bool solved() const { return limit.empty(); }
};

/// Sees each final result, with its position in the list, from any thread.
using MutantDone = std::function<void(std::size_t index, const MutantResult& result)>;

/// The results in the order given. The run's limits hold for each mutant alone: one that lacks memory beside
/// others is tried again, and under a timeout they take turns, each with all threads and the whole time.
/// Throws InputError without markers, and never LimitError.
std::vector<MutantResult> solve_mutants(const Model& model, const Run& run, std::span<const Mutant> mutants,
                                        const std::vector<Variable>& markers, const MutantDone& done = {});

/// The results of a screen side by side.
struct Screen {
  struct Row {
    MutantResult result;
    /// The positions in `sets` of the result's phenotype sets.
    IndexList columns;
    /// Half the sum of the differences between its shares and the wild type's: from 0 to 1. It is empty
    /// unless both were solved and have states.
    std::optional<double> change;

    /// The size of one of Screen::sets, which is 0 if this mutant lacks it.
    Count size(std::size_t column) const;
  };
  std::vector<Variable> markers;
  /// Each phenotype set that occurs, by its phenotypes' patterns: the wild type's, and then the others, each
  /// part by falling mean share.
  std::vector<std::vector<std::string>> sets;
  /// The wild type, and then the mutants by falling change. Ties keep their order.
  std::vector<Row> rows;

  const Row& wild_type() const { return rows.front(); }
  /// How many rows reached a limit.
  std::size_t unsolved() const;
  /// A row's share of a set, less the wild type's.
  double shift(const Row& row, std::size_t column) const;
};

/// `results` must be in the order of list_mutants.
Screen rank_mutants(std::vector<MutantResult> results, std::vector<Variable> markers);

}  // namespace catchment
