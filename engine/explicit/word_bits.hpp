#pragma once

#include <bit>
#include <cstdint>

namespace catchment {

/// Calls `visit(bit)` for each bit that is set, lowest first.
template <typename Word, typename Visit>
void for_each_bit(Word word, Visit visit) {
  for (; word != 0; word &= word - 1) visit(static_cast<unsigned>(std::countr_zero(word)));
}

/// Replaces std::popcount, which is a slow call where the build may not assume the instruction.
inline unsigned count_bits(std::uint64_t word) {
  word -= (word >> 1U) & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + ((word >> 2U) & 0x3333333333333333U);
  return (((word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U) >> 56U;
}

}  // namespace catchment
