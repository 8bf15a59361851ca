#pragma once

#include "graph/phenotypes/as_analysis.hpp"
#include "io/answers/answer.hpp"

namespace catchment {

/// What a request asks to see of the regimes. Throws InputError.
struct RegimeDisplay {
  explicit RegimeDisplay(const Request& request);

  DescriptionOptions describe;
  /// Of the tree. 0 means as deep as can be read.
  unsigned depth;
};

/// Groups the input combinations into regimes, and finds the conditions and the tree that the request will
/// show.
SharedAnswer phenotypes_answer(const Request& request, PhenotypeAnalysis found, const Run& run);

}  // namespace catchment
