#include "engine/sets/dense/tile_function.hpp"

#include "engine/base/hash.hpp"
#include "engine/sets/tile.hpp"

namespace catchment {
namespace {

std::vector<std::uint32_t> gather_table(const std::vector<Variable>& read, unsigned first, unsigned count) {
  std::vector<std::uint32_t> table(std::size_t{1} << count);
  for (std::size_t i = 0; i < read.size(); ++i) {
    if (read[i] < first || read[i] >= first + count) continue;
    for (std::size_t half = 0; half < table.size(); ++half)
      table[half] |= ((half >> (read[i] - first)) & 1U) << i;
  }
  return table;
}

}  // namespace

TileFunction::TileFunction(const Expression& expression, unsigned bits, TilePool& pool, const Run& run)
    : reservation_(run, "the dense store"), half_((bits - pool.shape().bits) / 2) {
  constexpr std::size_t kTilesPerTask = 256;
  const TileShape shape = pool.shape();
  const std::vector<Variable> read = high_support(expression, shape);
  by_low_half_ = gather_table(read, shape.bits, half_);
  by_high_half_ = gather_table(read, shape.bits + half_, bits - shape.bits - half_);
  reservation_.grow(sizeof(Word*) << read.size());
  distinct_.resize(std::size_t{1} << read.size());
  run.parallel_for((distinct_.size() + kTilesPerTask - 1) / kTilesPerTask, [&](std::size_t task) {
    Substitution values = identity_substitution(bits);
    // Even a large rule has few distinct cofactors, so each one's tile is built once.
    std::unordered_map<Expression, const Word*, MemberHash> known;
    TileBuffer tile;
    for (std::size_t i = task * kTilesPerTask; i < std::min(distinct_.size(), (task + 1) * kTilesPerTask);
         ++i) {
      for (std::size_t at = 0; at < read.size(); ++at) values[read[at]] = to_constant(((i >> at) & 1U) != 0);
      const auto [rest, added] = known.try_emplace(expression.substitute(values), empty_tile());
      const Fill fill = added ? evaluate_tile(shape, rest->first, State(), tile.data()) : Fill::Empty;
      if (fill != Fill::Empty)
        rest->second = fill == Fill::Full ? full_tile() : pool.lasting_copy(tile.data());
      distinct_[i] = rest->second;
    }
  });
}

}  // namespace catchment
