#pragma once

#include <span>

#include "engine/model/expression.hpp"

namespace catchment::formats {

/// True where at least `least` of `operands` are. Takes a number of gates in proportion to the operands.
ExpressionBuilder::Id at_least(ExpressionBuilder& builder, std::span<const ExpressionBuilder::Id> operands,
                               std::uint64_t least);

}  // namespace catchment::formats
