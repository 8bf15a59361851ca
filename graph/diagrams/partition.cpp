#include "graph/diagrams/partition.hpp"

#include <algorithm>
#include <map>

namespace catchment {
namespace {

struct ListedSet {
  IndexList members;
  StateSet states;
};

class SetPartition final : public Partition {
 public:
  SetPartition(const StateSpace& space, std::vector<ListedSet> parts) : space_(space) {
    for (ListedSet& part : parts) {
      classes_.push_back({std::move(part.members), part.states.count()});
      sets_.push_back(std::move(part.states));
    }
  }

  const std::vector<Diagram::Set>& classes() const override { return classes_; }
  StateSet states(std::size_t index) const override { return sets_[index]; }

  std::size_t class_of(const State& state) const override {
    return std::find_if(sets_.begin(), sets_.end(),
                        [&](const StateSet& set) { return set.contains(state); }) -
           sets_.begin();
  }

  std::vector<Diagram::Edge> edges(bool with_flips) const override {
    std::vector<Diagram::Edge> found;
    for (std::uint32_t to = 0; to < sets_.size(); ++to) {
      std::optional<StateSet> predecessors;
      std::vector<StateSet> borders;
      for (std::uint32_t from = 0; from < sets_.size(); ++from) {
        if (from == to || !list_includes(classes_[from].members, classes_[to].members)) continue;
        if (!predecessors) predecessors = space_.entering(sets_[to]);
        Count border = sets_[from].count_common(*predecessors);
        if (border.is_zero()) continue;
        found.push_back({from, to, std::move(border), {}});
        if (with_flips) borders.push_back(sets_[from] & *predecessors);
      }
      if (borders.empty()) continue;
      std::size_t edge = found.size() - borders.size();
      for (std::vector<Flip>& flips : space_.flips_of_each(borders, sets_[to]))
        found[edge++].flips = std::move(flips);
    }
    return found;
  }

  std::unique_ptr<Partition> renamed(const IndexList& rename) const override {
    std::map<IndexList, std::size_t> place;
    std::vector<ListedSet> parts;
    for (std::size_t i = 0; i < sets_.size(); ++i) {
      const auto [at, added] = place.try_emplace(renamed_list(classes_[i].members, rename), parts.size());
      if (added) {
        parts.push_back({at->first, sets_[i]});
      } else {
        parts[at->second].states |= sets_[i];
      }
    }
    return std::make_unique<SetPartition>(space_, std::move(parts));
  }

 private:
  const StateSpace& space_;
  std::vector<Diagram::Set> classes_;
  std::vector<StateSet> sets_;
};

// Adds `member` to the lists of the states in `basin`, splitting the parts that it cuts.
void split_parts(std::vector<ListedSet>& parts, const StateSet& basin, std::uint32_t member) {
  for (std::size_t i = 0, count = parts.size(); i < count; ++i) {
    StateSet inside = parts[i].states & basin;
    if (inside.empty()) continue;
    if (StateSet outside = parts[i].states - basin; !outside.empty()) {
      parts.push_back({parts[i].members, std::move(outside)});
      parts[i].states = std::move(inside);
    }
    parts[i].members.push_back(member);
  }
}

}  // namespace

std::unique_ptr<Partition> split_by_basins(const StateSpace& space, const StateSet& states,
                                           std::span<const StateSet> basins, std::size_t max_classes) {
  std::vector<ListedSet> parts{{{}, states}};
  for (std::uint32_t i = 0; i < basins.size(); ++i) {
    split_parts(parts, basins[i], i);
    if (parts.size() - 1 > max_classes) return nullptr;
  }
  std::erase_if(parts, [](const ListedSet& part) { return part.members.empty(); });
  return std::make_unique<SetPartition>(space, std::move(parts));
}

std::unique_ptr<Partition> refine_partition(const StateSpace& space, const Partition& partition) {
  const auto& classes = partition.classes();
  std::vector<std::vector<ListedSet>> pieces;
  for (std::size_t i = 0; i < classes.size(); ++i) pieces.push_back({{{}, partition.states(i)}});
  for (std::uint32_t to = 0; to < classes.size(); ++to) {
    std::optional<StateSet> basin;
    for (std::uint32_t from = 0; from < classes.size(); ++from) {
      if (from == to) {
        for (ListedSet& piece : pieces[from]) piece.members.push_back(to);
      } else if (list_includes(classes[from].members, classes[to].members)) {
        if (!basin) basin = space.backward_closure(partition.states(to));
        split_parts(pieces[from], *basin, to);
      }
    }
  }
  std::vector<ListedSet> parts;
  for (auto& list : pieces) std::move(list.begin(), list.end(), std::back_inserter(parts));
  return std::make_unique<SetPartition>(space, std::move(parts));
}

}  // namespace catchment
