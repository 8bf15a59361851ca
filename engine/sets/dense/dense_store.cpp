#include "engine/sets/dense/dense_store.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cmath>

#include "engine/sets/dense/dense_moves.hpp"
#include "engine/sets/tile.hpp"

namespace catchment {
namespace {

class DenseStore final : public Store {
 public:
  DenseStore(BitNetwork bit_network, const Run& shared_run, TileShape shape)
      : Store(std::move(bit_network), shared_run),
        shape_(shape),
        high_bits_(network().bits() - shape.bits),
        tiles_(std::size_t{1} << high_bits_),
        kernels_(tile_kernels(run().settings().tuning.instruction_set)),
        pool_(run(), shape, tiles_) {}

  StoreKind kind() const override { return StoreKind::Dense; }

  Handle where(const Expression& expression) override {
    constexpr std::size_t kMostBitsToShare = 8;
    if (high_support(expression, shape_).size() <= kMostBitsToShare) {
      const TileFunction function(expression, network().bits(), pool_, run());
      return build([&](DenseSet& out, std::size_t i, Supply& supply) { out.share(i, function[i], supply); });
    }
    return build([&](DenseSet& out, std::size_t i, Supply& supply) {
      const State high(network().bits(), i << shape_.bits);
      out.tag(i, evaluate_tile(shape_, expression, high, out.writable(i, supply)), supply);
    });
  }

  Handle single(const State& state) override {
    auto out = std::make_shared<DenseSet>(run(), pool_, tiles_);
    Supply supply(pool_);
    single_state_tile(shape_, state, out->writable(tile_of(state), supply));
    return out;
  }

  Handle from_bitmap(const Bitmap& bitmap) override {
    return build([&](DenseSet& out, std::size_t i, Supply& supply) {
      tile_from_bitmap(shape_, bitmap, i, out.writable(i, supply));
      out.tag(i, kernels_.fill_of(shape_, out[i]), supply);
    });
  }

  Bitmap to_bitmap(const Handle& set) override {
    Bitmap bitmap(run(), network().bits());
    for_each_range([&](std::size_t first, std::size_t end) {
      for (std::size_t i = first; i < end; ++i) {
        if (tiles(set)[i] != empty_tile()) tile_to_bitmap(shape_, tiles(set)[i], i, bitmap);
      }
    });
    return bitmap;
  }

  std::optional<Expression> to_expression(const Handle& set, std::size_t max_gates) override {
    ExpressionBuilder builder;
    std::vector<ExpressionBuilder::Id> parts(tiles_);
    for (std::size_t i = 0; i < tiles_; ++i) {
      const Word* const tile = tiles(set)[i];
      parts[i] = i > 0 && tile == tiles(set)[i - 1] ? parts[i - 1] : tile_to_gates(shape_, tile, builder);
      if (builder.size() > max_gates) return std::nullopt;
      run().poll();
    }
    const auto root = select_gate(parts, shape_.bits, builder);
    return builder.size() > max_gates ? std::nullopt : std::optional(builder.build(root));
  }

  Handle combine(SetOperation operation, const Handle& a, const Handle& b) override {
    const DenseSet& left = tiles(a);
    const DenseSet& right = tiles(b);
    return build([&](DenseSet& out, std::size_t i, Supply& supply) {
      const auto known = known_result(operation, left[i], right[i], empty_tile(), full_tile());
      if (!known) {
        out.tag(i, kernels_.combine(shape_, operation, out.writable(i, supply), left[i], right[i]), supply);
      } else if (*known != empty_tile()) {
        out.copy_tile(i, *known == left[i] ? left : right, i, supply);
      }
    });
  }

  Handle flip(const Handle& set, unsigned bit) override {
    const DenseSet& in = tiles(set);
    return build([&](DenseSet& out, std::size_t i, Supply& supply) {
      if (bit >= shape_.bits) {
        out.copy_tile(i, in, i ^ (std::size_t{1} << (bit - shape_.bits)), supply);
      } else if (in[i] == empty_tile() || in[i] == full_tile()) {
        out.share(i, in[i], supply);
      } else {
        flip_tile(kernels_, shape_, in[i], bit, out.writable(i, supply));
      }
    });
  }

  Count count_common(const Handle& a, const Handle& b) override {
    const DenseSet& left = tiles(a);
    const DenseSet& right = tiles(b);
    std::atomic<std::uint64_t> total = 0;
    for_each_range([&](std::size_t first, std::size_t end) {
      std::uint64_t sum = 0;
      for (std::size_t i = first; i < end; ++i) {
        if (left[i] == empty_tile() || right[i] == empty_tile()) continue;
        const bool full = left[i] == full_tile() && right[i] == full_tile();
        sum += full ? std::uint64_t{1} << shape_.bits : kernels_.count_common(shape_, left[i], right[i]);
      }
      total += sum;
    });
    return total.load();
  }

  bool contains(const Handle& set, const State& state) override {
    return tile_contains(shape_, tiles(set)[tile_of(state)], state);
  }

  std::optional<State> any(const Handle& set) override {
    const std::size_t i = first_tile(tiles(set));
    if (i == tiles_) return std::nullopt;
    State state(network().bits(), i << shape_.bits);
    first_in_tile(shape_, tiles(set)[i], state);
    return state;
  }

  bool empty(const Handle& set) override { return first_tile(tiles(set)) == tiles_; }

  Handle step(Direction direction, const Handle& set) override {
    const DenseMoves& way = moves(direction);
    return build(
        [&](DenseSet& out, std::size_t i, Supply& supply) { way.step_tile(out, tiles(set), i, supply); });
  }

  Handle close(Direction direction, const Handle& set, const Handle& within) override {
    auto out = copy(tiles(set));
    moves(direction).close(*out, tiles(within));
    return out;
  }

  Handle trim(Direction direction, const Handle& set, const Handle& held) override {
    auto out = copy(tiles(set));
    moves(direction).trim(*out, tiles(held));
    return out;
  }

 private:
  using Supply = TilePool::Supply;

  static const DenseSet& tiles(const Handle& set) { return static_cast<const DenseSet&>(*set); }
  std::size_t tile_of(const State& state) const { return read_bits(state, shape_.bits, high_bits_); }

  std::size_t first_tile(const DenseSet& set) const {
    std::size_t i = 0;
    while (i < tiles_ && set[i] == empty_tile()) ++i;
    return i;
  }

  template <typename Visit>
  void for_each_range(Visit visit) const {
    const std::size_t range = std::min<std::size_t>(tiles_, 512);
    run().parallel_for(tiles_ / range, [&](std::size_t task) { visit(task * range, (task + 1) * range); });
  }

  template <typename WriteTile>
  std::shared_ptr<DenseSet> build(WriteTile write_tile) {
    auto out = std::make_shared<DenseSet>(run(), pool_, tiles_);
    for_each_range([&](std::size_t first, std::size_t end) {
      Supply supply(pool_);
      for (std::size_t i = first; i < end; ++i) write_tile(*out, i, supply);
    });
    return out;
  }

  std::shared_ptr<DenseSet> copy(const DenseSet& set) {
    return build([&](DenseSet& out, std::size_t i, Supply& supply) { out.copy_tile(i, set, i, supply); });
  }

  const DenseMoves& moves(Direction direction) {
    std::optional<DenseMoves>& way = moves_.at(static_cast<std::size_t>(direction));
    if (!way) way.emplace(network(), direction, pool_, run());
    return *way;
  }

  TileShape shape_;
  unsigned high_bits_;
  std::size_t tiles_;
  const TileKernels& kernels_;
  TilePool pool_;
  std::array<std::optional<DenseMoves>, 2> moves_;
};

}  // namespace

double dense_store_bytes(std::size_t bits) { return std::exp2(static_cast<double>(bits)); }

std::shared_ptr<Store> make_dense_store(BitNetwork network, const Run& run) {
  constexpr unsigned kUsualTileBits = 14;
  constexpr unsigned kMostHighBits = 30;
  const unsigned bits = network.bits();
  const unsigned asked = run.settings().tuning.tile_bits;
  const TileShape shape{std::min({bits, asked != 0 ? asked : kUsualTileBits, TileShape::kMaxBits})};
  if (bits > shape.bits + kMostHighBits ||
      (bits > 20 && dense_store_bytes(bits) > static_cast<double>(run.memory_budget()))) {
    refuse_for_memory(run, fmt::format("the dense store, for a slice of {} variables,", bits),
                      dense_store_bytes(bits));
  }
  return std::make_shared<DenseStore>(std::move(network), run, shape);
}

}  // namespace catchment
