#pragma once

#include "engine/model/model.hpp"
#include "engine/spaces/space_factory.hpp"

namespace catchment {

/// How a model would be solved, judged by a sample of its input combinations.
struct StoreSurvey {
  std::size_t sampled = 0;
  std::size_t slice_variables = 0;
  /// The fewest and most of those that are left once the outputs are taken out.
  std::size_t fewest_reduced_variables = 0;
  std::size_t most_reduced_variables = 0;
  /// The store for the largest slice of the sample.
  StoreChoice choice;
};

/// Looks at up to 64 input combinations, so it is quick however many there are.
StoreSurvey survey_stores(const Model& model, const Run& run);

}  // namespace catchment
