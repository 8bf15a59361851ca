#pragma once

#include <vector>

#include "graph/basins/analysis.hpp"
#include "graph/diagrams/label_array.hpp"

namespace catchment {

struct EveryState {
  Analysis analysis;
  /// The index is the values of free_variables() read as a binary number, the first highest. The value is the
  /// state's phenotype set if the analysis has markers, and else its commitment set. It is -1 for a state
  /// that the model does not have.
  LabelArray labels;
};

/// The variables that the model's conditions do not fix, sorted.
std::vector<Variable> free_variables(const Model& model);

/// Throws LimitError, with the array's size, if even one byte for each state is too much.
void check_room_for_every_state(const Model& model, const Run& run);

/// Analyses the model, and labels every state. `options` must ask for basins.
EveryState label_every_state(const Model& model, const Run& run, const AnalysisOptions& options);

}  // namespace catchment
