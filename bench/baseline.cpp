// The textbook way to do what `catchment analyze --json` does under asynchronous update, for speed ratios:
// one thread, Tarjan's search over all states, and for each the id of an interned list of attractors. Each
// rule is a truth table, evaluated once for each state. There are no slices, and no variable is left out.
//
// Usage: baseline MODEL

#include <algorithm>
#include <iostream>
#include <map>
#include <unordered_map>
#include <utility>

#include "engine/model/truth_table.hpp"
#include "io/formats/read_model.hpp"
#include "io/json/analysis_json.hpp"

namespace catchment {
namespace {

/// Variable v is bit n - 1 - v, so that the smallest number is the smallest state.
using Number = std::uint32_t;

class RuleTable {
 public:
  RuleTable(const Expression& rule, std::size_t variables) : rows_(truth_table(rule, rule.support())) {
    for (const Variable v : rule.support()) bits_.insert(bits_.begin(), variables - 1 - v);
  }
  Number value(Number state) const {
    Number row = 0;
    for (const unsigned bit : bits_) row = 2 * row + ((state >> bit) & 1U);
    return (rows_[row / 64] >> (row % 64)) & 1U;
  }

 private:
  std::vector<std::uint64_t> rows_;
  std::vector<unsigned> bits_;
};

class Baseline {
 public:
  explicit Baseline(const Model& model) : variables_(model.size()), nodes_(std::size_t{1} << variables_) {
    for (Variable v = 0; v < variables_; ++v) rules_.emplace_back(model.rule(v), variables_);
    const RuleTable admissible(model.admissible(), variables_);
    for (Number state = 0; state < nodes_.size(); ++state) {
      if (nodes_[state].index == 0 && admissible.value(state) != 0) search(state);
    }
  }

  Analysis analysis() {
    Analysis result{{}, 0, attractors_};
    std::sort(result.attractors.begin(), result.attractors.end(),
              [](const auto& a, const auto& b) { return state_less(a.state, b.state); });
    IndexList rename(attractors_.size());
    for (std::uint32_t i = 0; i < rename.size(); ++i) rename[result.attractors[i].position] = i;

    std::vector<std::uint64_t> sizes(lists_.size());
    const std::unordered_map<std::uint64_t, std::uint64_t> borders = count_sets_and_borders(sizes);
    IndexList set_of(lists_.size());
    for (std::uint32_t label = 1; label < lists_.size(); ++label) {
      if (sizes[label] == 0) continue;
      set_of[label] = result.commitment.sets.size();
      const IndexList members = renamed_list(lists_[label], rename);
      for (const std::uint32_t member : members) result.attractors[member].weak += sizes[label];
      if (members.size() == 1) result.attractors[members[0]].strong = sizes[label];
      result.commitment.sets.push_back({members, sizes[label]});
      result.states += sizes[label];
    }
    for (const auto& [ends, border] : borders)
      result.commitment.edges.push_back({set_of[ends >> 32U], set_of[ends & UINT32_MAX], border});
    sort_diagram(result.commitment);
    return result;
  }

 private:
  static constexpr std::uint32_t kDone = UINT32_MAX;
  struct Node {
    Number unstable;
    std::uint32_t index;       // 0 before the first visit.
    std::uint32_t label : 31;  // 0, the empty list, until its component is done.
    std::uint32_t can_cycle : 1;
  };
  struct Frame {
    Number state;
    Number untried;
    std::uint32_t low;
  };

  static std::uint64_t pair_of(std::uint32_t a, std::uint32_t b) { return (std::uint64_t{a} << 32U) | b; }
  template <typename Visit>
  void for_each_successor(Number state, Visit visit) const {
    for (Number rest = nodes_[state].unstable; rest != 0; rest &= rest - 1)
      visit(nodes_[state ^ (rest & -rest)]);
  }

  void enter(Number state) {
    Number image = 0;
    for (const RuleTable& rule : rules_) image = 2 * image + rule.value(state);
    nodes_[state] = {image ^ state, ++visited_};
    stack_.push_back(state);
    path_.push_back({state, image ^ state, visited_});
  }

  void search(Number root) {
    for (enter(root); !path_.empty();) {
      Frame& frame = path_.back();
      if (frame.untried != 0) {
        const Number next = frame.state ^ (frame.untried & -frame.untried);
        frame.untried &= frame.untried - 1;
        if (nodes_[next].index == 0) {
          enter(next);
        } else {
          frame.low = std::min(frame.low, nodes_[next].index);
        }
        continue;
      }
      const Frame done = frame;
      path_.pop_back();
      if (!path_.empty()) path_.back().low = std::min(path_.back().low, done.low);
      if (done.low == nodes_[done.state].index) finish_component(done.state);
    }
  }

  void finish_component(Number root) {
    const std::span<const Number> members(std::find(stack_.rbegin(), stack_.rend(), root).base() - 1,
                                          stack_.end());
    std::uint32_t label = 0;
    bool can_cycle = members.size() > 1;
    for (const Number state : members) {
      for_each_successor(state, [&](const Node& next) {
        label = join(label, next.label);
        can_cycle |= next.can_cycle != 0;
      });
    }
    if (label == 0) {
      label = add_attractor(members);
      can_cycle = false;
    }
    if (!can_cycle && lists_[label].size() == 1) attractors_[lists_[label][0]].cycle_free += members.size();
    for (const Number state : members)
      nodes_[state] = {nodes_[state].unstable, kDone, label, can_cycle ? 1U : 0U};
    stack_.resize(stack_.size() - members.size());
  }

  std::uint32_t add_attractor(std::span<const Number> members) {
    Number varying = 0;
    for (const Number state : members) varying |= state ^ members[0];
    Attractor attractor{to_state(*std::min_element(members.begin(), members.end())), to_state(varying),
                        members.size()};
    attractor.position = attractors_.size();
    attractors_.push_back(attractor);
    return intern({attractor.position});
  }

  State to_state(Number number) const {
    State state(variables_);
    for (Variable v = 0; v < variables_; ++v) state[v] = ((number >> (variables_ - 1 - v)) & 1U) != 0;
    return state;
  }

  std::uint32_t intern(const IndexList& list) {
    const auto [entry, is_new] = ids_.try_emplace(list, lists_.size());
    if (is_new) lists_.push_back(list);
    return entry->second;
  }

  std::uint32_t join(std::uint32_t a, std::uint32_t b) {
    if (a == b || a == 0 || b == 0) return std::max(a, b);
    const auto [entry, is_new] = unions_.try_emplace(pair_of(std::min(a, b), std::max(a, b)));
    if (is_new) {
      IndexList both;
      std::set_union(lists_[a].begin(), lists_[a].end(), lists_[b].begin(), lists_[b].end(),
                     std::back_inserter(both));
      entry->second = intern(both);
    }
    return entry->second;
  }

  std::unordered_map<std::uint64_t, std::uint64_t> count_sets_and_borders(
      std::vector<std::uint64_t>& sizes) const {
    std::unordered_map<std::uint64_t, std::uint64_t> borders;
    std::vector<Number> last_seen_from(lists_.size(), UINT32_MAX);
    for (Number state = 0; state < nodes_.size(); ++state) {
      const std::uint32_t label = nodes_[state].label;
      ++sizes[label];
      if (lists_[label].size() < 2) continue;
      last_seen_from[label] = state;
      for_each_successor(state, [&](const Node& next) {
        if (std::exchange(last_seen_from[next.label], state) != state) ++borders[pair_of(label, next.label)];
      });
    }
    return borders;
  }

  std::size_t variables_;
  std::vector<RuleTable> rules_;
  std::vector<Node> nodes_;
  std::uint32_t visited_ = 0;
  std::vector<Number> stack_;
  std::vector<Frame> path_;
  std::vector<IndexList> lists_{{}};
  std::map<IndexList, std::uint32_t> ids_;
  std::unordered_map<std::uint64_t, std::uint32_t> unions_;
  std::vector<Attractor> attractors_;
};

}  // namespace
}  // namespace catchment

int main(int argc, char** argv) try {
  using namespace catchment;
  if (argc != 2) throw std::invalid_argument("usage: baseline MODEL");
  const Model model(read_model(argv[1]).network);
  if (model.size() > 30) throw std::invalid_argument("the baseline takes at most 30 variables");
  const Analysis analysis = Baseline(model).analysis();
  JsonWriter json(std::cout);
  begin_result(json, model, analysis.states);
  write_analysis(json, model.network(), analysis);
  json.end_object();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "baseline: " << error.what() << '\n';
  return 2;
}
