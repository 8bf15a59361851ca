// Measures the tile kernels on each instruction set, and a sweep through memory beside memcpy.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>

#include "engine/base/hash.hpp"
#include "engine/base/random.hpp"
#include "engine/run/instruction_set.hpp"
#include "engine/run/memory_block.hpp"
#include "engine/sets/tile_kernels.hpp"

namespace {

using namespace catchment;

constexpr TileShape kShape{14};

template <typename Work>
double best_seconds(Work work) {
  double best = HUGE_VAL;
  for (int round = 0; round < 5; ++round) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

// Each bit is on with probability 2^-thinning.
MemoryBlock random_tiles(std::size_t tiles, int thinning, Random& random) {
  MemoryBlock block(tiles * kShape.bytes());
  std::generate_n(block.as<Word>(), tiles * kShape.words(), [&] {
    Word word = UINT64_MAX;
    for (int i = 0; i < thinning; ++i) word &= random.next();
    return word;
  });
  return block;
}

// Returns whether all instruction sets gave the same tiles.
bool compare_closures(const TileMasks& masks, Random& random) {
  constexpr std::size_t kTiles = 4096;
  const MemoryBlock seeds = random_tiles(kTiles, 8, random);
  const MemoryBlock closed(seeds.bytes());
  double portable_seconds = 0;
  std::uint64_t portable_hash = 0;
  for (const InstructionSet set : supported_instruction_sets()) {
    const double seconds = best_seconds([&] {
      for (std::size_t at = 0; at < kTiles * kShape.words(); at += kShape.words()) {
        std::copy_n(seeds.as<Word>() + at, kShape.words(), closed.as<Word>() + at);
        tile_kernels(set).close(kShape, closed.as<Word>() + at, full_tile(), masks, kShape.all_lines());
      }
    });
    const std::uint64_t hash = hash_bytes(closed.as<void>(), closed.bytes());
    if (set == InstructionSet::Portable) {
      portable_seconds = seconds;
      portable_hash = hash;
    }
    if (hash != portable_hash) return false;
    fmt::print("closing tiles, {}: {:.2f} G states/s, {:.1f} times the portable kernel\n",
               instruction_set_name(set), std::ldexp(kTiles, kShape.bits) / seconds / 1e9,
               portable_seconds / seconds);
  }
  return true;
}

void compare_sweeps(const TileMasks& masks, Random& random) {
  constexpr std::size_t kTiles = 65536;  // 128 MiB: far more than any cache.
  const TileKernels& kernels = tile_kernels(InstructionSet::Best);
  const MemoryBlock from = random_tiles(kTiles, 2, random);
  const MemoryBlock to = random_tiles(kTiles, 2, random);
  const auto tile = [](const MemoryBlock& set, std::size_t i) { return set.as<Word>() + i * kShape.words(); };
  const double copy = best_seconds([&] { std::memcpy(to.as<void>(), from.as<void>(), from.bytes()); });
  const auto report = [&](const char* name, double seconds) {
    fmt::print("{}: {:.1f} GB of set a second, {:.2f} times memcpy\n", name,
               static_cast<double>(from.bytes()) / seconds / 1e9, copy / seconds);
  };
  report("memcpy", copy);
  report("sweep across one high variable", best_seconds([&] {
           for (std::size_t i = 0; i < kTiles; ++i) {
             const TileSource source{masks.of[0], tile(from, i ^ 64U)};
             kernels.absorb(kShape, tile(to, i), tile(to, i), full_tile(), {&source, 1});
           }
         }));
  report("sweep across all 14 low variables", best_seconds([&] {
           for (std::size_t i = 0; i < kTiles; ++i) kernels.step(kShape, tile(to, i), tile(from, i), masks);
         }));
}

}  // namespace

int main() {
  try {
    Random random(1);
    const MemoryBlock mask_tiles = random_tiles(kShape.bits + 1, 2, random);
    TileMasks masks;
    for (unsigned bit = 0; bit < kShape.bits; ++bit)
      masks.of[bit] = mask_tiles.as<Word>() + bit * (kShape.words() + TileShape::kLineWords);
    if (!compare_closures(masks, random)) throw std::logic_error("the instruction sets give different tiles");
    compare_sweeps(masks, random);
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
