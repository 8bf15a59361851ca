#include "engine/sets/paged/page_tree.hpp"

#include <algorithm>

namespace catchment {
namespace {

constexpr unsigned kUsualPagedTileBits = 12;
constexpr unsigned kUsualDirectoryBits = 4;

unsigned tuned(unsigned asked, unsigned usual, unsigned most) {
  return std::min(asked != 0 ? asked : usual, most);
}

}  // namespace

PageTree::PageTree(unsigned bits, const Run& run)
    : run_(run),
      shape_{
          tuned(run.settings().tuning.tile_bits, kUsualPagedTileBits, std::min(bits, TileShape::kMaxBits))},
      kernels_(tile_kernels(run.settings().tuning.instruction_set)),
      arena_(run, "the paged store") {
  const auto add_level = [&](unsigned first_bit, unsigned level_bits, std::size_t page_bytes) {
    levels_.push_back(
        {first_bit, level_bits, PageTable(run, arena_, page_bytes), PageCache(run), PageCache(run)});
  };
  add_level(0, shape_.bits, shape_.bytes());
  intern_tile(empty_tile());
  intern_tile(full_tile());
  const unsigned directory_bits =
      tuned(run.settings().tuning.directory_bits, kUsualDirectoryBits, kMaxDirectoryBits);
  for (unsigned first_bit = shape_.bits; first_bit < bits; first_bit += directory_bits) {
    const unsigned level_bits = std::min(directory_bits, bits - first_bit);
    add_level(first_bit, level_bits, sizeof(PageId) << std::max(level_bits, 2U));
    for (const PageId id : {kEmptyPage, kFullPage}) {
      Directory ids;
      ids.fill(id);
      intern_directory(top(), ids);
    }
  }
}

void PageTree::poll() const {
  run_.poll();
  if (interned_pages_ > last_page_) throw Allowance::Spent();
}

std::uint64_t PageTree::used_bytes() const {
  std::uint64_t bytes = 0;
  for (const Level& level : levels_) bytes += level.table.pages() * level.table.page_bytes();
  return bytes;
}

// A collection forgets most remembered results, so it waits for as much garbage as memory allows, within
// reason.
void PageTree::check_for_garbage() {
  constexpr std::uint64_t kCheckEvery = 256U << 10U;
  constexpr std::uint64_t kAmpleGarbage = 128U << 20U;
  if (run_.settings().tuning.always_collect) return collect();
  next_check_ = interned_bytes_ + kCheckEvery;
  const std::uint64_t used = used_bytes();
  const std::uint64_t fresh = used - live_bytes_;
  if (fresh < std::max(live_bytes_ / 8, 4 * kCheckEvery)) return;
  const std::uint64_t room = (arena_.bytes() - used) + run_.memory_available() / run_.threads();
  if (fresh > std::max(live_bytes_, kAmpleGarbage) || fresh > room / 2) collect();
}

void PageTree::collect() {
  std::vector<std::vector<bool>> marked;
  for (const Level& level : levels_) {
    marked.emplace_back(level.table.id_limit());
    marked.back()[kEmptyPage] = marked.back()[kFullPage] = true;
  }
  for (const PageId root : roots_) marked[top()][root] = true;
  for (const auto& [level, ids] : pins_) {
    for (const PageId id : ids) marked[level][id] = true;
  }
  for (unsigned index = top() + 1; index-- > 0;) {
    Level& level = levels_[index];
    for (PageId id = 0; index > 0 && id < level.table.id_limit(); ++id) {
      if (!marked[index][id]) continue;
      for (const PageId child : std::span(children(index, id), level.width()))
        marked[index - 1][child] = true;
    }
    level.table.keep_only(marked[index]);
    level.algebra.keep_only(marked[index]);
    level.moves.keep_only(marked[index]);
  }
  live_bytes_ = used_bytes();
}

}  // namespace catchment
