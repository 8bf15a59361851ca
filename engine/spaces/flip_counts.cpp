#include "engine/spaces/flip_counts.hpp"

#include "engine/model/truth_table.hpp"

namespace catchment {

void FlipCounts::add_transitions(StateNumber from, StateNumber word, std::uint64_t mask) {
  add(from, (from / 64 ^ word) * 64, count_bits(mask));
  for (unsigned bit = 0; bit < 6; ++bit) {
    const unsigned to = (~from >> bit) & 1U;
    const std::uint64_t switched = mask & (to != 0 ? kBitPattern[bit] : ~kBitPattern[bit]);
    if (switched != 0) counts_[bit][to] += count_bits(switched);
  }
}

FlipCounts& FlipCounts::operator+=(const FlipCounts& other) {
  for (std::size_t bit = 0; bit < counts_.size(); ++bit) {
    for (const unsigned to : {0, 1}) counts_[bit][to] += other.counts_[bit][to];
  }
  return *this;
}

std::vector<Flip> FlipCounts::flips(const BitNetwork& network) const {
  std::vector<Flip> flips;
  for (Variable v = 0; v < network.bit_of.size(); ++v) {
    if (network.bit_of[v] == kToFalse) continue;
    for (const unsigned to : {0, 1}) {
      const std::uint64_t count = counts_[network.bit_of[v]][to];
      if (count != 0) flips.push_back({v, to != 0, count});
    }
  }
  return flips;
}

}  // namespace catchment
