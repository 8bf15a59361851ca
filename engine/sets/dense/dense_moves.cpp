// A fixpoint closes one tile at a time under its own variables while it is in cache, and then tells its
// neighbours across the high variables to look at it again. Tiles are grouped in blocks, which one thread
// sweeps until they are quiet. Blocks whose numbers have equal parity are never neighbours, so the even ones
// run in parallel, then the odd ones, and no thread reads a tile that another is writing.
#include "engine/sets/dense/dense_moves.hpp"

#include <atomic>
#include <bit>

#include "engine/sets/tile.hpp"

namespace catchment {

DenseMoves::DenseMoves(const BitNetwork& network, Direction direction, TilePool& pool, Run run)
    : run_(std::move(run)),
      pool_(pool),
      shape_(pool.shape()),
      kernels_(tile_kernels(run_.settings().tuning.instruction_set)),
      high_bits_(network.bits() - shape_.bits) {
  masks_.reserve(network.bits());
  for (unsigned bit = 0; bit < network.bits(); ++bit) {
    masks_.emplace_back(step_mask(network, direction, bit), network.bits(), pool, run_);
  }
}

TileMasks DenseMoves::masks_at(std::size_t i) const {
  TileMasks masks;
  for (unsigned bit = 0; bit < shape_.bits; ++bit) masks.of[bit] = masks_[bit][i];
  return masks;
}

std::span<const TileSource> DenseMoves::sources_at(const DenseSet& set, std::size_t i, Changes across,
                                                   Sources& room) const {
  std::size_t count = 0;
  for (across &= (1U << high_bits_) - 1; across != 0; across &= across - 1) {
    const unsigned high = std::countr_zero(across);
    room[count] = {masks_[shape_.bits + high][i], set[i ^ (std::size_t{1} << high)]};
    if (room[count].mask != empty_tile() && room[count].states != empty_tile()) ++count;
  }
  return {room.data(), count};
}

void DenseMoves::step_tile(DenseSet& out, const DenseSet& set, std::size_t i,
                           TilePool::Supply& supply) const {
  Sources room;
  const auto sources = sources_at(set, i, UINT32_MAX, room);
  if (sources.empty() && set[i] == empty_tile()) return;
  Word* const tile = out.writable(i, supply);
  kernels_.absorb(shape_, tile, empty_tile(), full_tile(), sources);
  if (set[i] != empty_tile()) kernels_.step(shape_, tile, set[i], masks_at(i));
  out.tag(i, kernels_.fill_of(shape_, tile), supply);
}

void DenseMoves::close(DenseSet& set, const DenseSet& within) const {
  sweep(set, full_tile(), [&](std::size_t i, Changes changes, TilePool::Supply& supply) {
    const bool first_visit = (changes & kFirstVisit) != 0;
    const Word* const before = set[i];
    if (before == within[i]) return first_visit;
    Sources room;
    const auto sources = sources_at(set, i, changes, room);
    if (sources.empty() && !first_visit) return false;
    const bool was_shared = !set.owns(i);
    Word* const tile = set.writable(i, supply);
    const std::uint64_t grown = kernels_.absorb(shape_, tile, before, within[i], sources);
    if (grown == 0 && !first_visit) {
      if (was_shared) set.share(i, before, supply);
      return false;
    }
    kernels_.close(shape_, tile, within[i], masks_at(i), first_visit ? shape_.all_lines() : grown);
    if (!within.owns(i) && std::equal(tile, tile + shape_.words(), within[i]))
      set.share(i, within[i], supply);
    return true;
  });
}

void DenseMoves::trim(DenseSet& set, const DenseSet& held) const {
  sweep(set, empty_tile(), [&](std::size_t i, Changes /*changes*/, TilePool::Supply& supply) {
    const Word* const before = set[i];
    Sources room;
    TileBuffer support;
    kernels_.absorb(shape_, support.data(), held[i], full_tile(), sources_at(set, i, UINT32_MAX, room));
    const bool was_shared = !set.owns(i);
    Word* const tile = set.writable(i, supply);
    if (was_shared) std::copy_n(before, shape_.words(), tile);
    const bool changed = kernels_.trim(shape_, tile, support.data(), masks_at(i));
    if (changed) set.tag(i, kernels_.fill_of(shape_, tile), supply);
    if (!changed && was_shared) set.share(i, before, supply);
    return changed;
  });
}

// Visits each tile that is not empty, and then each neighbour of a tile that changed, unless it is
// `final_tile`.
void DenseMoves::sweep(const DenseSet& set, const Word* final_tile, const Visit& visit) const {
  constexpr auto kRelaxed = std::memory_order_relaxed;
  const unsigned asked = run_.settings().tuning.block_bits;
  const unsigned block_bits = std::min(high_bits_, asked != 0 ? asked : 6);
  const std::size_t block_size = std::size_t{1} << block_bits;
  const Reservation reservation(run_, "the dense store", set.size() * sizeof(Changes));
  std::vector<std::atomic<Changes>> changes(set.size());
  std::vector<std::atomic<bool>> stirred(set.size() >> block_bits);
  for (std::size_t i = 0; i < set.size(); ++i) {
    if (set[i] == empty_tile()) continue;
    changes[i].store(kFirstVisit, kRelaxed);
    stirred[i >> block_bits].store(true, kRelaxed);
  }

  const auto tell_neighbours = [&](std::size_t i) {
    for (unsigned high = 0; high < high_bits_; ++high) {
      const std::size_t neighbour = i ^ (std::size_t{1} << high);
      if (set[neighbour] == final_tile || masks_[shape_.bits + high][neighbour] == empty_tile()) continue;
      const Changes known = changes[neighbour].load(kRelaxed);
      if (high < block_bits) {
        changes[neighbour].store(known | (1U << high), kRelaxed);
      } else if ((known >> high & 1U) == 0) {
        changes[neighbour].fetch_or(1U << high, kRelaxed);
      }
      if (!stirred[neighbour >> block_bits].load(kRelaxed))
        stirred[neighbour >> block_bits].store(true, kRelaxed);
    }
  };
  const auto sweep_block = [&](std::size_t block, TilePool::Supply& supply) {
    for (std::size_t reverse = 0; stirred[block].load(kRelaxed); reverse ^= block_size - 1) {
      run_.poll();
      stirred[block].store(false, kRelaxed);
      for (std::size_t offset = 0; offset < block_size; ++offset) {
        const std::size_t i = block * block_size + (offset ^ reverse);
        const Changes waiting = changes[i].load(kRelaxed);
        if (waiting == 0) continue;
        changes[i].store(0, kRelaxed);
        if (visit(i, waiting, supply)) tell_neighbours(i);
      }
    }
  };

  std::vector<std::size_t> due;
  for (int parity = 0, quiet_phases = 0; quiet_phases < 2; parity ^= 1) {
    due.clear();
    for (std::size_t block = 0; block < stirred.size(); ++block) {
      if (stirred[block].load(kRelaxed) && std::popcount(block) % 2 == parity) due.push_back(block);
    }
    quiet_phases = due.empty() ? quiet_phases + 1 : 0;
    // Runs of blocks keep the threads on distant parts of the tables that they both write.
    const std::size_t tasks = std::min<std::size_t>(due.size(), 16 * run_.threads());
    run_.parallel_for(tasks, [&](std::size_t task) {
      TilePool::Supply supply(pool_);
      for (std::size_t at = due.size() * task / tasks; at < due.size() * (task + 1) / tasks; ++at)
        sweep_block(due[at], supply);
    });
  }
}

}  // namespace catchment
