#pragma once

#include "graph/basins/decisions.hpp"
#include "graph/control/interventions.hpp"
#include "graph/probabilities/probabilities.hpp"
#include "io/json/json_writer.hpp"

// Each of these writes a whole result.
namespace catchment {

/// What describe_borders gave for each diagram. A list is empty if no expressions were asked for.
struct Borders {
  std::vector<SetDescription> commitment;
  std::vector<SetDescription> phenotypes;
};

/// `analysis` must have flips.
void write_decisions(JsonWriter& json, const Model& model, const Analysis& analysis,
                     const Borders& borders = {});

/// `states` is the model's number of states.
void write_interventions(JsonWriter& json, const Model& model, const Count& states,
                         const Interventions& found);

void write_probabilities(JsonWriter& json, const Model& model, const Probabilities& found);

}  // namespace catchment
