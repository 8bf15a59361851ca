#pragma once

#include <ostream>
#include <string_view>

#include "graph/probabilities/probabilities.hpp"
#include "io/syntax/phenotype_names.hpp"

namespace catchment {

/// "auto", "exact" or "sampled". Throws InputError.
ProbabilityMethod parse_probability_method(std::string_view name);

/// "29.53%", or for an estimate "29.53% ± 0.04".
std::string chance_text(const Chance& chance);
/// Sentences that say how the probabilities were found, and how far they can be trusted.
std::string method_text(const Probabilities& found);
/// The indices of the `most` likeliest, in their old order.
IndexList likeliest(const std::vector<Chance>& chances, std::size_t most);

void print_probabilities(std::ostream& out, const Model& model, const Probabilities& found,
                         const PhenotypeNames& names, std::size_t rows);

}  // namespace catchment
