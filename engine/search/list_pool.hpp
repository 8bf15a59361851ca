#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/search/pair_table.hpp"

namespace catchment {

/// Sets of numbers, each stored once and known by an id. A set is held as the non-zero words of its bit
/// vector, so a union costs little whether the sets are sparse or full. Unions are also remembered.
class ListPool {
 public:
  using Id = std::uint32_t;
  static constexpr Id kEmpty = 0;

  explicit ListPool(const Run& run);
  std::size_t size() const { return lists_.size(); }
  std::uint32_t length(Id id) const { return lists_[id].length; }
  /// The members, sorted.
  std::vector<std::uint32_t> list(Id id) const;
  /// The smallest member of a list that has any.
  std::uint32_t front(Id id) const;

  Id single(std::uint32_t member);

  Id join(Id a, Id b) {
    if (a == b) return a;
    Id& known = pairs_.at(a, b);
    if (known == kEmpty) known = merge(std::array{a, b});
    return known;
  }

  /// The union of many lists, which stores none of the partial unions. It overwrites `ids`.
  Id join(std::span<Id> ids) {
    start_visit();
    std::size_t distinct = 0;
    for (const Id id : ids) {
      ids[distinct] = id;
      distinct += static_cast<std::size_t>(std::exchange(last_visit_[id], visit_) != visit_);
    }
    if (distinct < 2) return distinct == 0 ? kEmpty : ids[0];
    return distinct == 2 ? join(ids[0], ids[1]) : join_visited(ids.first(distinct));
  }

 private:
  struct Word {
    std::uint64_t members;
    std::uint32_t index;
  };
  struct List {
    std::uint64_t first_word;
    std::uint32_t words;
    std::uint32_t length;
  };

  void start_visit() {
    if (++visit_ == 0) {
      std::ranges::fill(last_visit_.items(), 0);
      visit_ = 1;
    }
    last_visit_[kEmpty] = visit_;
  }
  std::span<const Word> words(Id id) const {
    return words_.items().subspan(lists_[id].first_word, lists_[id].words);
  }
  Id join_visited(std::span<const Id> ids);
  Id merge(std::span<const Id> ids);
  Id intern_sum(std::span<std::uint32_t> used);

  ReservedVector<List> lists_;
  ReservedVector<Word> words_;
  PairTable<Id> by_hash_;

  // The bit vector of the list in the making, and room for the indices of its non-zero words.
  std::vector<std::uint64_t> sum_;
  std::vector<std::uint32_t> used_;

  PairTable<Id> pairs_;
  // A union of more than two is found by a hash of its parts. Its record is the result, the number of parts,
  // and the parts.
  PairTable<std::uint64_t> record_by_hash_;
  ReservedVector<std::uint32_t> records_;
  ReservedVector<std::uint32_t> last_visit_;
  std::uint32_t visit_ = 0;
};

}  // namespace catchment
