#pragma once

#include <ostream>

#include "graph/control/interventions.hpp"

namespace catchment {

/// "RB1 on, E2F1 off". A variable whose value at the start is not known is "RB1 flipped".
std::string intervention_text(const Network& network, const Interventions& found,
                              const Intervention& intervention);

/// `states` is the model's number of states.
void print_interventions(std::ostream& out, const Model& model, const Count& states,
                         const Interventions& found, std::size_t rows);

}  // namespace catchment
