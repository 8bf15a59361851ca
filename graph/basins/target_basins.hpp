#pragma once

#include <vector>

#include "engine/model/model.hpp"
#include "graph/diagrams/diagram.hpp"
#include "graph/symbolic/set_description.hpp"

namespace catchment {

struct BasinOptions {
  bool cycle_free = true;
  DescriptionOptions describe;
};

struct TargetBasins {
  DescribedSet target;
  DescribedSet weak;        ///< EF target.
  DescribedSet strong;      ///< AG EF target.
  DescribedSet cycle_free;  ///< AF target. Empty unless asked for.
};

struct Basins {
  BasinOptions options;
  Count states;
  std::vector<TargetBasins> targets;
  TargetBasins together;  ///< The basins of the union of the targets.
  /// The strong basin of the union, split by which targets its states can reach.
  Diagram commitment;
  /// There is one for each set of `commitment`.
  std::vector<SetDescription> commitment_descriptions;

  /// The number of states in no commitment set.
  Count rest() const { return states - together.strong.size; }
};

/// The basins and commitment sets of any sets of states, which may overlap and need not be closed. It looks
/// for no attractor, and at no input combination that the targets exclude.
Basins find_basins(const Model& model, const Run& run, const std::vector<Expression>& targets,
                   const BasinOptions& options = {});

}  // namespace catchment
