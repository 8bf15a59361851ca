#pragma once

#include <ostream>

#include "graph/basins/decisions.hpp"
#include "io/syntax/phenotype_names.hpp"

namespace catchment {

/// "RB1 on".
std::string flip_text(const Network& network, const Flip& flip);
/// The `most` flips with most transitions, each with its share: "RB1 on 41.2%". Then "3 more", if there are.
std::vector<std::string> chief_flips(const Network& network, const std::vector<Flip>& flips,
                                     std::size_t most);

/// The edges that are shown, the widest border first, when lists are cut after `rows` items.
IndexList widest_edges(const Diagram& diagram, std::size_t rows);

/// The decisions of the phenotype diagram if there is one, and else of the commitment diagram. `analysis`
/// must have flips. `borders` is empty, or what describe_borders gave for widest_edges under `max_terms`.
void print_decisions(std::ostream& out, const Model& model, const Analysis& analysis,
                     const PhenotypeNames& names, std::size_t rows,
                     const std::vector<SetDescription>& borders = {},
                     std::size_t max_terms = DescriptionOptions().max_terms);

}  // namespace catchment
