#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/slices/slices.hpp"
#include "graph/diagrams/diagram.hpp"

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
  std::vector<Phenotype> list;    ///< By pattern.
  Diagram diagram;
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
  bool basins = true;  ///< False: only the attractors' `state`, `varying` and `size`, and no diagram.
  bool cycle_free = true;
  bool flips = false;  ///< Fill in Diagram::Edge::flips.
  bool refine = false;
  std::vector<Variable> markers;  ///< Phenotypes are found if there are any.
};

struct Analysis {
  AnalysisOptions options;
  Count states;
  std::vector<Attractor> attractors;  ///< By state_less.
  Diagram commitment;
  std::optional<Phenotypes> phenotypes;
  std::optional<Refinement> refined;
};

class SliceSolution;

/// Sees each distinct slice while its sets exist, from any thread, to compute more from them. Its results are
/// matched to the analysis afterwards, through Attractor::slice and Attractor::position. After a MemoryError
/// it may see a slice again.
using SliceVisitor = std::function<void(std::size_t index, const Slice& slice, SliceSolution& solution)>;

/// Attractors, basins, and the commitment and phenotype diagrams of all the model's input combinations.
Analysis analyze(const Model& model, const Run& run, const AnalysisOptions& options = {});
Analysis analyze(const SlicePlan& plan, const Run& run, const AnalysisOptions& options,
                 const SliceVisitor& visitor);

/// The plan that analyze() uses: it refuses at once a model whose results could not fit in memory.
std::unique_ptr<SlicePlan> plan_analysis(const Model& model, const Run& run,
                                         const std::vector<Expression>& observed = {});

/// Joins analyses, with equal options, of different input combinations of one model.
Analysis join_analyses(const std::vector<Analysis>& parts);

}  // namespace catchment
