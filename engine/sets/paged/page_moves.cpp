// A directory is closed by closing each child in the same way, and pushing what a child gained to its
// neighbours across the directory's variables, until no child is dirty. Shrinking to a greatest fixpoint is
// the same recursion, with the states that are held up from outside the page as one more argument.
#include "engine/sets/paged/page_moves.hpp"

#include <algorithm>
#include <bit>

#include "engine/sets/paged/page_algebra.hpp"
#include "engine/sets/paged/page_conversion.hpp"

namespace catchment {
namespace {

// The first context of each level, in which no variable moves.
constexpr PageMoves::Context kStill = 0;

std::size_t context_length(const PageTree::Level& level) {
  return std::max((level.end_bit() + 3) / 4 * 4, 4U);
}

// The children that wait for a visit: at first those that are not empty.
class DirtyChildren {
 public:
  explicit DirtyChildren(std::span<const PageId> children) {
    for (unsigned i = 0; i < children.size(); ++i)
      waiting_ |= static_cast<std::uint64_t>(children[i] != kEmptyPage) << i;
  }
  void add(unsigned child) { waiting_ |= std::uint64_t{1} << child; }
  bool empty() const { return waiting_ == 0; }
  unsigned take() {
    const unsigned lowest = std::countr_zero(waiting_);
    waiting_ &= waiting_ - 1;
    return lowest;
  }

 private:
  std::uint64_t waiting_ = 0;
};

}  // namespace

PageMoves::PageMoves(PageTree& tree, const BitNetwork& network) : tree_(tree), network_(network) {
  for (unsigned index = 0; index <= tree.top(); ++index) {
    const PageTree::Level& level = tree.level(index);
    const std::size_t children = index == 0 ? 0 : std::max(level.width(), 4U);
    contexts_.emplace_back(tree.run(), tree.arena(), context_length(level) * sizeof(PageId),
                           children * sizeof(Context));
    intern_context(index);
  }
}

PageMoves::Context PageMoves::context(Direction direction) {
  std::vector<PageId>& all = top_masks_.at(static_cast<std::size_t>(direction));
  while (all.size() < network_.bits()) {
    all.push_back(pages_where(tree_, step_mask(network_, direction, all.size())));
    tree_.roots().push_back(all.back());
  }
  draft_ = all;
  return intern_context(tree_.top());
}

PageMoves::Context PageMoves::context(Direction direction, const State& moving) {
  const Context whole = context(direction);
  for (unsigned bit = 0; bit < moving.size(); ++bit)
    draft_[bit] = moving[bit] ? mask(whole, bit) : kEmptyPage;
  return intern_context(tree_.top());
}

PageMoves::Context PageMoves::context(std::span<const PageId> masks) {
  for (const PageId mask : masks) {
    if (rooted_masks_.insert(mask).second) tree_.roots().push_back(mask);
  }
  draft_.assign(masks.begin(), masks.end());
  return intern_context(tree_.top());
}

PageMoves::Context PageMoves::intern_context(unsigned level) {
  draft_.resize(context_length(tree_.level(level)));
  return contexts_[level].intern(draft_.data());
}

PageMoves::Context PageMoves::child_context(unsigned level, Context context, unsigned child) {
  auto* const ids = static_cast<PageId*>(contexts_[level].page(context));
  Context& known = ids[context_length(tree_.level(level)) + child];
  if (known == UINT32_MAX) {
    draft_.resize(tree_.level(level).first_bit);
    for (unsigned bit = 0; bit < draft_.size(); ++bit) draft_[bit] = tree_.children(level, ids[bit])[child];
    known = intern_context(level - 1);
  }
  return known;
}

PageMoves::ChildMasks PageMoves::child_masks(unsigned level, Context context) const {
  const PageTree::Level& here = tree_.level(level);
  ChildMasks result{};
  for (unsigned j = 0; j < here.bits; ++j)
    result[j] = tree_.children(level, masks(level, context)[here.first_bit + j]);
  return result;
}

TileMasks PageMoves::tile_masks(Context context) const {
  TileMasks result;
  for (unsigned bit = 0; bit < tree_.shape().bits; ++bit) result.of[bit] = tree_.tile(masks(0, context)[bit]);
  return result;
}

PageId PageMoves::step(unsigned level, PageId set, Context context) {
  if (set == kEmptyPage) return set;
  PageTree::Level& here = tree_.level(level);
  const PageCache::Key key(PageOperation::Step, set, kEmptyPage, context);
  if (const PageId known = here.moves.find(key); known != PageCache::kMissing) return known;
  if (level == 0) return here.moves.remember(key, step_tile(set, context));
  const PageId* const from = tree_.children(level, set);
  const ChildMasks across = child_masks(level, context);
  PageTree::Directory ids{};
  const PageTree::Pin pin(tree_, level - 1, {ids.data(), here.width()});
  for (unsigned i = 0; i < here.width(); ++i) {
    tree_.collect_if_due();
    if (from[i] != kEmptyPage) ids[i] = step(level - 1, from[i], child_context(level, context, i));
    for (unsigned j = 0; j < here.bits; ++j)
      ids[i] = absorb_page(tree_, level - 1, ids[i], across[j][i], from[i ^ (1U << j)]);
  }
  return here.moves.remember(key, tree_.intern_directory(level, ids));
}

PageId PageMoves::close(unsigned level, PageId set, PageId within, Context context) {
  if (set == kEmptyPage || set == within || context == kStill) return set;
  PageCache& cache = tree_.level(level).moves;
  const PageCache::Key key(PageOperation::Close, set, within, context);
  if (const PageId known = cache.find(key); known != PageCache::kMissing) return known;
  const PageId closed =
      level == 0 ? close_tile(set, within, context) : close_directory(level, set, within, context);
  if (closed != set && closed != within)
    cache.remember({PageOperation::Close, closed, within, context}, closed);
  return cache.remember(key, closed);
}

PageId PageMoves::close_directory(unsigned level, PageId set, PageId within, Context context) {
  const PageTree::Level& here = tree_.level(level);
  const PageId* const bounds = tree_.children(level, within);
  const ChildMasks across = child_masks(level, context);
  PageTree::Directory ids;
  std::copy_n(tree_.children(level, set), here.width(), ids.begin());
  const PageTree::Pin pin(tree_, level - 1, {ids.data(), here.width()});
  DirtyChildren dirty({ids.data(), here.width()});
  while (!dirty.empty()) {
    tree_.collect_if_due();
    const unsigned i = dirty.take();
    if (ids[i] != bounds[i]) ids[i] = close(level - 1, ids[i], bounds[i], child_context(level, context, i));
    for (unsigned j = 0; j < here.bits; ++j) {
      const unsigned to = i ^ (1U << j);
      if (ids[to] == bounds[to] || ids[to] == ids[i]) continue;
      const PageId mask =
          combine_pages(tree_, level - 1, SetOperation::Intersection, across[j][to], bounds[to]);
      const PageId grown = absorb_page(tree_, level - 1, ids[to], mask, ids[i]);
      if (grown != ids[to]) dirty.add(to);
      ids[to] = grown;
    }
  }
  return tree_.intern_directory(level, ids);
}

PageId PageMoves::trim(unsigned level, PageId set, PageId held, Context context) {
  if (set == kEmptyPage || held == kFullPage || set == held) return set;
  if (context == kStill) return combine_pages(tree_, level, SetOperation::Intersection, set, held);
  PageCache& cache = tree_.level(level).moves;
  const PageCache::Key key(PageOperation::Trim, set, held, context);
  if (const PageId known = cache.find(key); known != PageCache::kMissing) return known;
  return cache.remember(
      key, level == 0 ? trim_tile(set, held, context) : trim_directory(level, set, held, context));
}

PageId PageMoves::trim_directory(unsigned level, PageId set, PageId held, Context context) {
  const PageTree::Level& here = tree_.level(level);
  const PageId* const from_above = tree_.children(level, held);
  const ChildMasks across = child_masks(level, context);
  PageTree::Directory ids;
  std::copy_n(tree_.children(level, set), here.width(), ids.begin());
  PageId support = kEmptyPage;
  const PageTree::Pin pin(tree_, level - 1, {ids.data(), here.width()});
  const PageTree::Pin pin_support(tree_, level - 1, {&support, 1});
  DirtyChildren dirty({ids.data(), here.width()});
  while (!dirty.empty()) {
    tree_.collect_if_due();
    const unsigned i = dirty.take();
    support = from_above[i];
    for (unsigned j = 0; j < here.bits; ++j)
      support = absorb_page(tree_, level - 1, support, across[j][i], ids[i ^ (1U << j)]);
    const PageId shrunk = trim(level - 1, ids[i], support, child_context(level, context, i));
    if (shrunk == ids[i]) continue;
    ids[i] = shrunk;
    for (unsigned j = 0; j < here.bits; ++j) {
      const unsigned to = i ^ (1U << j);
      if (ids[to] != kEmptyPage && across[j][to] != kEmptyPage) dirty.add(to);
    }
  }
  return tree_.intern_directory(level, ids);
}

PageId PageMoves::spread(unsigned level, PageId set, Context context) {
  if (level == 0 || set == kEmptyPage || set == kFullPage || context == kStill)
    return close(level, set, kFullPage, context);
  PageTree::Level& here = tree_.level(level);
  const PageCache::Key key(PageOperation::Close, set, kFullPage, context);
  if (const PageId known = here.moves.find(key); known != PageCache::kMissing) return known;
  const ChildMasks across = child_masks(level, context);
  PageTree::Directory ids;
  std::copy_n(tree_.children(level, set), here.width(), ids.begin());
  const PageTree::Pin pin(tree_, level - 1, {ids.data(), here.width()});
  for (unsigned i = 0; i < here.width(); ++i) {
    tree_.collect_if_due();
    if (ids[i] != kEmptyPage) ids[i] = spread(level - 1, ids[i], child_context(level, context, i));
  }
  for (unsigned j = 0; j < here.bits; ++j) {
    for (unsigned i = 0; i < here.width(); ++i)
      ids[i] = absorb_page(tree_, level - 1, ids[i], across[j][i], ids[i ^ (1U << j)]);
  }
  return here.moves.remember(key, tree_.intern_directory(level, ids));
}

[[gnu::noinline]] PageId PageMoves::step_tile(PageId set, Context context) {
  TileBuffer out;
  std::fill_n(out.data(), tree_.shape().words(), 0);
  tree_.kernels().step(tree_.shape(), out.data(), tree_.tile(set), tile_masks(context));
  return tree_.intern_tile(out.data());
}

[[gnu::noinline]] PageId PageMoves::close_tile(PageId set, PageId within, Context context) {
  TileBuffer out;
  std::copy_n(tree_.tile(set), tree_.shape().words(), out.data());
  tree_.kernels().close(tree_.shape(), out.data(), tree_.tile(within), tile_masks(context),
                        tree_.shape().all_lines());
  const bool filled = std::equal(out.data(), out.data() + tree_.shape().words(), tree_.tile(within));
  return filled ? within : tree_.intern_tile(out.data());
}

[[gnu::noinline]] PageId PageMoves::trim_tile(PageId set, PageId held, Context context) {
  TileBuffer out;
  std::copy_n(tree_.tile(set), tree_.shape().words(), out.data());
  const bool changed = tree_.kernels().trim(tree_.shape(), out.data(), tree_.tile(held), tile_masks(context));
  return changed ? tree_.intern_tile(out.data()) : set;
}

}  // namespace catchment
