#include "engine/search/list_pool.hpp"

#include <algorithm>

#include "engine/base/hash.hpp"
#include "engine/explicit/word_bits.hpp"

namespace catchment {
namespace {

constexpr const char* kListingReached = "listing what each state reaches";

// The lowest bit is set, since a PairTable has no entry for two zeros.
template <typename Value>
Value& entry_by_hash(PairTable<Value>& table, std::uint64_t hash) {
  return table.at(static_cast<std::uint32_t>(hash >> 32U), static_cast<std::uint32_t>(hash) | 1U);
}

}  // namespace

ListPool::ListPool(const Run& run)
    : lists_(run, kListingReached, 1),
      words_(run, kListingReached),
      by_hash_(run, kListingReached),
      pairs_(run, kListingReached),
      record_by_hash_(run, kListingReached),
      records_(run, kListingReached, 1),
      last_visit_(run, kListingReached, 1) {}

std::vector<std::uint32_t> ListPool::list(Id id) const {
  std::vector<std::uint32_t> members;
  members.reserve(length(id));
  for (const Word& word : words(id))
    for_each_bit(word.members, [&](unsigned bit) { members.push_back(word.index * 64 + bit); });
  return members;
}

std::uint32_t ListPool::front(Id id) const {
  const Word& word = words(id).front();
  return word.index * 64 + std::countr_zero(word.members);
}

ListPool::Id ListPool::single(std::uint32_t member) {
  std::array used{member / 64};
  if (used[0] >= sum_.size()) {
    sum_.resize(used[0] + 1);
    used_.resize(sum_.size() + 1);
  }
  sum_[used[0]] = std::uint64_t{1} << (member % 64);
  return intern_sum(used);
}

// Records are kept only in proportion to the lists, since each state could have parts of its own.
ListPool::Id ListPool::join_visited(std::span<const Id> ids) {
  constexpr std::size_t kRecordRoomPerList = 64;
  std::uint64_t hash = 0;
  for (const Id id : ids) hash += mix(id, id);
  const auto high = static_cast<std::uint32_t>(hash >> 32U);
  const auto low = static_cast<std::uint32_t>(hash) | 1U;
  if (const std::uint64_t* const at = record_by_hash_.find(high, low)) {
    const std::span<const Id> record = records_.items().subspan(*at);
    const auto is_part = [&](Id id) { return last_visit_[id] == visit_; };
    if (record[1] == ids.size() && std::ranges::all_of(record.subspan(2, ids.size()), is_part))
      return record[0];
  }
  const Id result = merge(ids);
  if (records_.size() < kRecordRoomPerList * size()) {
    record_by_hash_.at(high, low) = records_.size();
    records_.push_back(result);
    records_.push_back(ids.size());
    for (const Id id : ids) records_.push_back(id);
  }
  return result;
}

ListPool::Id ListPool::merge(std::span<const Id> ids) {
  std::size_t count = 0;
  for (const Id id : ids) {
    for (const auto [members, index] : words(id)) {
      used_[count] = index;
      count += static_cast<std::size_t>(sum_[index] == 0);
      sum_[index] |= members;
    }
  }
  return intern_sum(std::span(used_).first(count));
}

// Returns the id of the list in sum_, and clears that.
ListPool::Id ListPool::intern_sum(std::span<std::uint32_t> used) {
  std::uint64_t hash = 0;
  for (const std::uint32_t index : used) hash += mix(mix(sum_[index], index), index);
  const auto is_sum = [&](Id id) {
    return lists_[id].words == used.size() &&
           std::ranges::all_of(words(id), [&](const Word& word) { return sum_[word.index] == word.members; });
  };
  Id* id = &entry_by_hash(by_hash_, hash);
  while (*id != kEmpty && !is_sum(*id)) id = &entry_by_hash(by_hash_, hash += 2);
  if (*id == kEmpty) {
    std::ranges::sort(used);
    List list{words_.size(), static_cast<std::uint32_t>(used.size()), 0};
    for (const std::uint32_t index : used) {
      words_.push_back({sum_[index], index});
      list.length += count_bits(sum_[index]);
    }
    *id = lists_.size();
    lists_.push_back(list);
    last_visit_.push_back(0);
  }
  for (const std::uint32_t index : used) sum_[index] = 0;
  return *id;
}

}  // namespace catchment
