// A closure is often a simple set, while the sets that saturation passes on the way to it are intricate. Any
// order of the bits' steps gives the same closure, so this one always takes the step that leaves the fewest
// pages. Trying every bit each time would cost too much. Instead each bit remembers by what factor its last
// try grew the set, the bit with the least factor is tried again, and its step is taken if it is still the
// least. A bit that added no state sleeps until one of its neighbours has moved.
#include "engine/sets/paged/page_chaining.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/sets/paged/page_algebra.hpp"

namespace catchment {
namespace {

constexpr double kAsleep = HUGE_VAL;

}  // namespace

PageChaining::PageChaining(PageTree& tree, PageMoves& moves, const BitNetwork& network, PageId set,
                           PageId within)
    : tree_(tree),
      within_(within),
      neighbours_(network.bits()),
      kept_(network.bits() + 1, set),
      pin_(tree, tree.top(), kept_),
      growth_(network.bits()),
      seen_(tree.top() + 1) {
  const PageMoves::Context context = moves.context(Direction::Backward);
  for (unsigned bit = 0; bit < network.bits(); ++bit) {
    kept_[bit] =
        combine_pages(tree, tree.top(), SetOperation::Intersection, moves.mask(context, bit), within);
    for_each_read(network.unstable[bit], [&](Variable read) {
      if (read == bit) return;
      neighbours_[bit].push_back(read);
      neighbours_[read].push_back(bit);
    });
  }
  size_ = size_of(set);
}

bool PageChaining::advance(std::uint64_t pages) {
  constexpr std::uint64_t kVisitsPerPage = 4;
  const std::uint64_t end = visits_ + std::min(pages, UINT64_MAX / 16) * kVisitsPerPage;
  while (set() != within_) {
    if (visits_ >= end) return false;
    tree_.run().poll();
    tree_.collect_if_due();
    const auto least = std::ranges::min_element(growth_);
    if (least != growth_.end() && *least != kAsleep) {
      try_bit(least - growth_.begin());
    } else if (std::exchange(grew_, false)) {
      // The bound may tie together bits that are no neighbours.
      std::ranges::fill(growth_, 0);
    } else {
      break;
    }
  }
  return true;
}

void PageChaining::try_bit(unsigned bit) {
  growth_[bit] = kAsleep;
  const PageId grown = fire(tree_.top(), set(), kept_[bit], bit);
  if (grown == set()) return;
  const std::size_t size = size_of(grown);
  const double growth = static_cast<double>(size) / static_cast<double>(size_);
  if (growth > std::max(1.0, std::ranges::min(growth_))) {
    growth_[bit] = growth;
    return;
  }
  kept_.back() = grown;
  size_ = size;
  grew_ = true;
  for (const unsigned neighbour : neighbours_[bit]) {
    if (growth_[neighbour] == kAsleep) growth_[neighbour] = 0;
  }
}

// Adds the states of `mask` whose neighbour across `bit` is in the set.
PageId PageChaining::fire(unsigned level, PageId set, PageId mask, unsigned bit) {
  if (set <= kFullPage || mask == kEmptyPage || mask == set) return set;
  if (level == 0) return absorb_page(tree_, 0, set, mask, flip_page(tree_, 0, set, bit));
  PageTree::Level& here = tree_.level(level);
  const PageCache::Key key(PageOperation::Fire, set, mask, bit);
  if (const PageId known = here.algebra.find(key); known != PageCache::kMissing) return known;
  visits_ += 2;
  const PageId* const old = tree_.children(level, set);
  const PageId* const masks = tree_.children(level, mask);
  PageTree::Directory ids;
  bool grew = false;
  for (unsigned i = 0; i < here.width(); ++i) {
    if (bit >= here.first_bit) {
      ids[i] = absorb_page(tree_, level - 1, old[i], masks[i], old[i ^ (1U << (bit - here.first_bit))]);
    } else if (i > 0 && old[i] == old[i - 1] && masks[i] == masks[i - 1]) {
      ids[i] = ids[i - 1];
    } else {
      ids[i] = old[i] <= kFullPage ? old[i] : fire(level - 1, old[i], masks[i], bit);
    }
    grew |= ids[i] != old[i];
  }
  return here.algebra.remember(key, grew ? tree_.intern_directory(level, ids) : set);
}

std::size_t PageChaining::size_of(PageId set) {
  ++counts_;
  for (unsigned level = 0; level <= tree_.top(); ++level)
    seen_[level].resize(tree_.level(level).table.id_limit());
  const std::size_t size = set <= kFullPage ? 1 : unseen_pages(tree_.top(), set);
  visits_ += size;
  return size;
}

std::size_t PageChaining::unseen_pages(unsigned level, PageId page) {
  std::size_t pages = 1;
  if (level == 0) return pages;
  std::vector<std::uint32_t>& seen = seen_[level - 1];
  for (const PageId child : std::span(tree_.children(level, page), tree_.level(level).width())) {
    if (child > kFullPage && std::exchange(seen[child], counts_) != counts_)
      pages += unseen_pages(level - 1, child);
  }
  return pages;
}

}  // namespace catchment
