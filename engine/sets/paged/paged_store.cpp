#include "engine/sets/paged/paged_store.hpp"

#include <algorithm>
#include <atomic>

#include "engine/sets/paged/closure_race.hpp"
#include "engine/sets/paged/page_algebra.hpp"
#include "engine/sets/paged/page_conversion.hpp"
#include "engine/sets/paged/page_cycles.hpp"
#include "engine/sets/paged/page_events.hpp"

namespace catchment {
namespace {

class PagedSet : public Store::Data {
 public:
  PagedSet(std::list<PageId>& roots, PageId id) : roots_(roots), root_(roots.insert(roots.end(), id)) {}
  PagedSet(const PagedSet&) = delete;
  PagedSet& operator=(const PagedSet&) = delete;
  ~PagedSet() override { roots_.erase(root_); }
  PageId id() const { return *root_; }

 private:
  std::list<PageId>& roots_;
  std::list<PageId>::iterator root_;
};

class PagedStore final : public Store {
 public:
  PagedStore(BitNetwork bit_network, const Run& shared_run, Closures closures)
      : Store(std::move(bit_network), shared_run),
        tree_(network().bits(), run()),
        moves_(tree_, network()),
        closures_(closures) {}

  StoreKind kind() const override { return StoreKind::Paged; }

  Handle where(const Expression& expression) override { return keep(pages_where(tree_, expression)); }
  Handle unstable(unsigned bit) override {
    return keep(moves_.mask(moves_.context(Direction::Backward), bit));
  }
  Handle single(const State& state) override { return keep(pages_of_state(tree_, state)); }
  Handle from_bitmap(const Bitmap& bitmap) override { return keep(pages_of_bitmap(tree_, bitmap)); }

  Bitmap to_bitmap(const Handle& set) override {
    Bitmap bitmap(run(), network().bits());
    pages_to_bitmap(tree_, id(set), bitmap);
    return bitmap;
  }

  std::optional<Expression> to_expression(const Handle& set, std::size_t max_gates) override {
    return pages_to_expression(tree_, id(set), max_gates);
  }

  Handle combine(SetOperation operation, const Handle& a, const Handle& b) override {
    return keep(combine_pages(tree_, tree_.top(), operation, id(a), id(b)));
  }
  Handle flip(const Handle& set, unsigned bit) override {
    return keep(flip_page(tree_, tree_.top(), id(set), bit));
  }
  Handle exists(const Handle& set, const State& bits) override {
    return keep(exists_in_pages(tree_, id(set), bits));
  }
  Count count_common(const Handle& a, const Handle& b) override {
    return count_common_states(tree_, id(a), id(b));
  }
  bool empty(const Handle& set) override { return id(set) == kEmptyPage; }

  bool contains(const Handle& set, const State& state) override {
    PageId page = id(set);
    for (unsigned level = tree_.top(); level > 0 && page > kFullPage; --level) {
      page = tree_.children(level,
                            page)[read_bits(state, tree_.level(level).first_bit, tree_.level(level).bits)];
    }
    return page <= kFullPage ? page == kFullPage : tile_contains(tree_.shape(), tree_.tile(page), state);
  }

  std::optional<State> any(const Handle& set) override {
    PageId page = id(set);
    if (page == kEmptyPage) return std::nullopt;
    State state(network().bits());
    for (unsigned level = tree_.top(); level > 0; --level) {
      const PageId* const children = tree_.children(level, page);
      unsigned child = 0;
      while (children[child] == kEmptyPage) ++child;
      write_bits(state, tree_.level(level).first_bit, tree_.level(level).bits, child);
      page = children[child];
    }
    first_in_tile(tree_.shape(), tree_.tile(page), state);
    return state;
  }

  Handle step(Direction direction, const Handle& set) override {
    return keep(moves_.step(moves_.context(direction), id(set)));
  }
  Handle close(Direction direction, const Handle& set, const Handle& within) override {
    if (closures_ == Closures::Raced && direction == Direction::Backward)
      return keep(race_.close(id(set), id(within)));
    return keep(moves_.close(moves_.context(direction), id(set), id(within)));
  }
  Handle close_from(const Handle& set, const Handle& within,
                    const std::function<Handle()>& head_start) override {
    if (closures_ != Closures::Raced) return Store::close_from(set, within, head_start);
    Handle wider;
    return keep(race_.close(id(set), id(within), [&] { return id(wider = head_start()); }));
  }
  Handle with_predecessors(const Handle& set) override {
    if (closures_ != Closures::Raced) return Store::with_predecessors(set);
    if (!events_) events_.emplace(tree_, moves_, network().bits());
    return keep(events_->with_predecessors(id(set)));
  }
  Handle trim(Direction direction, const Handle& set, const Handle& held) override {
    return keep(trim_by_cycles(tree_, moves_, network(), direction, id(set), id(held)));
  }

  // A thread that is idle joins in with a store of its own, so the page tables need no lock.
  std::vector<Handle> close_each(std::span<const Handle> sets, const Handle& within) override {
    const std::size_t workers = std::min<std::size_t>(run().threads(), sets.size());
    if (workers <= 1) return Store::close_each(sets, within);
    PageTree shelf(network().bits(), run());  // Unchanging copies, for the other threads to read.
    const PageId shelved_bound = copy_pages(tree_, id(within), shelf);
    std::vector<PageId> shelved;
    for (const Handle& set : sets) shelved.push_back(copy_pages(tree_, id(set), shelf));

    std::vector<std::unique_ptr<PagedStore>> helpers(workers);
    std::vector<PagedStore*> owner(sets.size());
    std::vector<Handle> closed(sets.size());
    std::atomic<std::size_t> next = 0;
    run().parallel_for(workers, [&](std::size_t worker) {
      for (std::size_t i = 0; (i = next++) < sets.size();) {
        if (worker > 0 && !helpers[worker])
          helpers[worker] = std::make_unique<PagedStore>(network(), run(), closures_);
        PagedStore& store = *(owner[i] = worker > 0 ? helpers[worker].get() : this);
        const Handle bound = store.adopt(shelf, shelved_bound);
        closed[i] = store.close(Direction::Backward, store.adopt(shelf, shelved[i]), bound);
      }
    });
    for (std::size_t i = 0; i < sets.size(); ++i) {
      if (owner[i] != this) closed[i] = adopt(owner[i]->tree_, id(closed[i]));
    }
    return closed;
  }

 private:
  static PageId id(const Handle& set) { return static_cast<const PagedSet&>(*set).id(); }

  Handle keep(PageId page) {
    Handle set = std::make_shared<PagedSet>(tree_.roots(), page);
    tree_.collect_if_due();
    return set;
  }

  Handle adopt(const PageTree& from, PageId set) { return keep(copy_pages(from, set, tree_)); }

  PageTree tree_;
  PageMoves moves_;
  Closures closures_;
  std::optional<PageEvents> events_;
  ClosureRace race_{tree_, moves_, network()};
};

}  // namespace

std::shared_ptr<Store> make_paged_store(BitNetwork network, const Run& run, Closures closures) {
  return std::make_shared<PagedStore>(std::move(network), run, closures);
}

}  // namespace catchment
