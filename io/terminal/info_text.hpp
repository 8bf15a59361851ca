#pragma once

#include <ostream>

#include "graph/slices/store_survey.hpp"
#include "io/formats/read_model.hpp"

namespace catchment {

void print_info(std::ostream& out, const ModelFile& file, const Model& model, const Count& states,
                const StoreSurvey& survey, const Run& run, std::size_t rows);

}  // namespace catchment
