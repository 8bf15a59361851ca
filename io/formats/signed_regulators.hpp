#pragma once

#include <vector>

#include "engine/model/expression.hpp"

namespace catchment::formats {

enum class Sign { Positive, Negative, Unknown };

struct SignedRegulator {
  Variable regulator;
  Sign sign;
};

/// The variables of `rule` in order, each with a sign if all its occurrences have the same. Unlike
/// find_regulations, it goes by the rule's form, and so needs no solver.
std::vector<SignedRegulator> signed_regulators(const Expression& rule);

}  // namespace catchment::formats
