#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/expression.hpp"

namespace catchment {

/// Bit s of kBitPattern[b] is bit b of the number s: within a word, the states where that variable is on.
inline constexpr std::array<std::uint64_t, 6> kBitPattern = {0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                                             0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                                             0xffff0000ffff0000U, 0xffffffff00000000U};

/// The values of bit `bit` in the states 64 * word ... 64 * word + 63.
inline std::uint64_t bit_values(std::size_t bit, std::uint64_t word) {
  return bit < 6 ? kBitPattern[bit] : -((word >> (bit - 6)) & 1U);
}

/// Row r holds the value where `support[i]` has bit i of r. A table of under 64 rows repeats to fill its
/// word.
std::vector<std::uint64_t> truth_table(const Expression& expression, std::span<const Variable> support);

/// The same function without the variables that it does not depend on. Rules of more than 12 variables are
/// returned as they are.
Expression without_idle_variables(const Expression& expression);

}  // namespace catchment
