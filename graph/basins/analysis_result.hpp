#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/diagrams/diagram.hpp"
#include "graph/slices/slice_plan.hpp"

// What an analysis finds, and how the analyses of different input combinations add up.
namespace catchment {

struct Attractor {
  State state;    ///< Its smallest state.
  State varying;  ///< The variables that take both values in it.
  Count size;
  Count weak;
  Count strong;
  Count cycle_free;
  /// Where it came from: the index of its slice in the SlicePlan, and its position in that SliceSolution.
  std::uint32_t slice = 0;
  std::uint32_t position = 0;

  bool steady() const { return size == 1; }
  std::string pattern() const { return pattern_text(state, varying); }
};

struct Phenotypes {
  struct Phenotype {
    std::string pattern;  ///< '0', '1' or '*' for each marker.
    IndexList attractors;
  };
  std::vector<Variable> markers;  ///< In the order given.
  std::vector<Phenotype> list;    ///< Sorted by pattern.
  Diagram diagram;

  /// For each phenotype, the input combinations under which it exists: as a condition, and their number.
  struct Existence {
    std::vector<Expression> under;
    std::vector<Count> combinations;
  };
  /// Set in place of the lists of attractors, if the phenotypes were found without any.
  std::optional<Existence> existence = {};
};

/// The phenotypes of `attractors`, without their diagram.
Phenotypes group_by_phenotype(const std::vector<Attractor>& attractors, const std::vector<Variable>& markers);

/// For each attractor, the index of its phenotype.
IndexList phenotype_of_attractors(const Phenotypes& phenotypes);

/// The commitment sets, split by which commitment sets each state can reach.
struct Refinement {
  /// Its members are the commitment sets reached, the state's own included.
  Diagram diagram;
  /// For each set of the diagram, the commitment set that holds it.
  IndexList commitment_set;
};

struct AnalysisOptions {
  /// If false, only the attractors' `state`, `varying` and `size` are found, and no diagram.
  bool basins = true;
  bool cycle_free = true;
  bool flips = false;  ///< Fill in Diagram::Edge::flips.
  bool refine = false;
  std::vector<Variable> markers;  ///< Phenotypes are found if there are any.
};

struct Analysis {
  AnalysisOptions options;
  Count states;
  std::vector<Attractor> attractors;  ///< Sorted by state_less.
  Diagram commitment;
  std::optional<Phenotypes> phenotypes;
  std::optional<Refinement> refined;

  /// If false, it has phenotypes and nothing else.
  bool lists_attractors() const { return !phenotypes || !phenotypes->existence; }
};

/// The analysis of a whole model from those of the plan's slices.
Analysis sum_slices(std::vector<Analysis> parts, const AnalysisOptions& options, const SlicePlan& plan,
                    const Run& run);

/// Joins analyses, with equal options, of different input combinations of one model.
Analysis join_analyses(std::vector<Analysis> parts);

}  // namespace catchment
