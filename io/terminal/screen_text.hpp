#pragma once

#include <ostream>

#include "graph/control/screen.hpp"
#include "io/syntax/phenotype_names.hpp"

namespace catchment {

/// One of Screen::sets by its phenotypes: "GA + P", or "GA + P + 3 more" past `limit` of them.
std::string screen_set_text(const Screen& screen, std::size_t column, const PhenotypeNames& names,
                            std::size_t limit = SIZE_MAX);

/// A difference of two shares in percentage points, with its sign: "+12.1".
std::string points_text(double shift);

/// The model's summary, the wild type's phenotype sets, and the `rows` mutants that change them most.
void print_screen(std::ostream& out, const Model& model, const Screen& screen, const PhenotypeNames& names,
                  std::size_t rows);

}  // namespace catchment
