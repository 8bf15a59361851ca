#pragma once

#include "engine/explicit/subcube.hpp"
#include "engine/search/label_table.hpp"

namespace catchment {

/// Labelled states, grouped by label within each word of 64, so that the labels in a Subcube are found
/// without looking at each state.
class WordLabels {
 public:
  WordLabels(const Run& run, unsigned bits)
      : groups_(run, kLabellingStates, ((std::size_t{1} << bits) + 63) / 64) {}

  /// `state` must not have a label yet.
  void add(StateNumber state, std::uint32_t label) {
    std::uint32_t at = state / 64;
    while (groups_[at].members != 0 && groups_[at].label != label) {
      if (groups_[at].next == 0) {
        groups_[at].next = static_cast<std::uint32_t>(groups_.size());
        groups_.push_back({});
      }
      at = groups_[at].next;
    }
    groups_[at].label = label;
    groups_[at].members |= std::uint64_t{1} << (state % 64);
  }

  /// Whether `test(label, word, mask)` holds for a group of labelled states in `cube`. Labels may repeat.
  template <typename Test>
  bool any_group(const Subcube& cube, Test test) const {
    return cube.any_word([&](StateNumber word, std::uint64_t mask) {
      for (const Group* group = &groups_[word];; group = &groups_[group->next]) {
        const std::uint64_t members = group->members & mask;
        if (members != 0 && test(group->label, word, members)) return true;
        if (group->next == 0) return false;
      }
    });
  }

 private:
  struct Group {
    std::uint64_t members = 0;
    std::uint32_t label = 0;
    std::uint32_t next = 0;  // Another group of the same word. The first of each is at the word's number.
  };
  ReservedVector<Group> groups_;
};

}  // namespace catchment
