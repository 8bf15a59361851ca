// The transitions of a bit belong to the highest level that they read or flip. Those of a page's own and the
// lower levels do not depend on where the page stands, so each page takes its step once, whereas PageMoves
// takes it again for each context. The price is a pass down the tree for each bit that reads far above
// itself.
#include "engine/sets/paged/page_events.hpp"

#include <algorithm>

#include "engine/sets/paged/page_algebra.hpp"

namespace catchment {

PageEvents::PageEvents(PageTree& tree, PageMoves& moves, unsigned bits)
    : tree_(tree), events_(tree.top() + 1) {
  const PageMoves::Context context = moves.context(Direction::Backward);
  for (unsigned bit = 0; bit < bits; ++bit) {
    PageId mask = moves.mask(context, bit);
    if (mask == kEmptyPage) continue;
    unsigned level = tree.top();
    for (; bit < tree.level(level).first_bit; --level) {
      const std::span children(tree.children(level, mask), tree.level(level).width());
      if (std::ranges::count(children, children[0]) != std::ssize(children)) break;
      mask = children[0];
    }
    if (level == 0) {
      tile_masks_.of[bit] = tree.tile(mask);
    } else {
      events_[level].push_back({bit, mask});
    }
  }
}

PageId PageEvents::step(unsigned level, PageId set) {
  if (set <= kFullPage) return set;
  PageTree::Level& here = tree_.level(level);
  const PageCache::Key key(PageOperation::EventStep, set, kEmptyPage, 0);
  if (const PageId known = here.moves.find(key); known != PageCache::kMissing) return known;
  if (level == 0) return here.moves.remember(key, step_tile(set));
  const PageId* const from = tree_.children(level, set);
  PageTree::Directory ids{};
  const PageTree::Pin pin(tree_, level - 1, {ids.data(), here.width()});
  for (unsigned i = 0; i < here.width(); ++i) {
    tree_.collect_if_due();
    ids[i] = step(level - 1, from[i]);
    for (const auto [bit, masks] : events_[level]) {
      const PageId mask = tree_.children(level, masks)[i];
      if (mask == kEmptyPage || ids[i] == kFullPage) continue;
      const PageId across = bit >= here.first_bit ? from[i ^ (1U << (bit - here.first_bit))]
                                                  : flip_page(tree_, level - 1, from[i], bit);
      ids[i] = absorb_page(tree_, level - 1, ids[i], mask, across);
    }
  }
  return here.moves.remember(key, tree_.intern_directory(level, ids));
}

[[gnu::noinline]] PageId PageEvents::step_tile(PageId set) {
  TileBuffer out;
  std::copy_n(tree_.tile(set), tree_.shape().words(), out.data());
  tree_.kernels().step(tree_.shape(), out.data(), tree_.tile(set), tile_masks_);
  return tree_.intern_tile(out.data());
}

}  // namespace catchment
