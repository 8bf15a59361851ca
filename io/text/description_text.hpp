#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "graph/basins/analysis_expressions.hpp"
#include "graph/trap_spaces/trap_solver.hpp"

namespace catchment {

/// "010, on: Mek".
std::string state_in_words(const Model& model, const State& state);
/// "on: Erk, Mek; free: Raf".
std::string subspace_in_words(const Model& model, const Subspace& space);

void print_descriptions_heading(std::ostream& out, const DescriptionOptions& options);

/// The expression and the states that `options` asked for, of a set of `size` states. The expression stays on
/// one line, so that it can be copied.
void print_description(std::ostream& out, const Model& model, std::string_view label, const Count& size,
                       const SetDescription& description, const DescriptionOptions& options);

/// The attractors and sets that print_analysis shows.
ChosenSets shown_sets(const Analysis& analysis, std::size_t rows);

void print_descriptions(std::ostream& out, const Model& model, const Analysis& analysis,
                        const ChosenSets& selection, const AnalysisDescriptions& descriptions,
                        const DescriptionOptions& options);

}  // namespace catchment
