// Percolation under all input combinations at once. For each variable and value, a decision diagram over the
// inputs alone says under which combinations the variable may still have that value in the long run. At first
// all may. A variable keeps a value only while its rule can give it from values that its regulators may have,
// and so on to a fixpoint. A second fixpoint runs the other way, from the markers that are not settled, and
// finds under which combinations each variable is live: unsettled, and able to change something live.
#include "graph/phenotypes/input_percolation.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "graph/symbolic/bdd_algebra.hpp"
#include "graph/symbolic/set_bdd.hpp"

namespace catchment {
namespace {

std::vector<Variable> topmost_first(const std::vector<Variable>& order) {
  return {order.rbegin(), order.rend()};
}

class InputPercolator {
 public:
  using Node = Bdd::Node;

  InputPercolator(const Cone& cone, std::span<const Expression> markers, const std::vector<Variable>& order,
                  const Run& run)
      : cone_(cone),
        run_(run),
        bdd_(unlimited_bdd(topmost_first(order), run)),
        signals_(cone.network.model_size + markers.size()) {
    for (std::size_t i = 0; i < order.size(); ++i) signals_[order[i]].level = order.size() - 1 - i;
    for (const FreeLevels& levels : cone.levels) {
      for (const Variable bit : levels.bits) {
        signals_[bit].group = levels.bits;
        signals_[bit].admissible = bdd_.insert(levels.admissible);
      }
    }
    for (const Expression& marker : markers) {
      markers_.push_back(static_cast<Variable>(cone.network.model_size + markers_.size()));
      add_signal(markers_.back(), marker);
    }
  }

  InputPercolation percolate() {
    settle();
    Node open = Bdd::kFalse;
    for (const Variable marker : markers_) open = bdd_.either(open, unsettled(marker));
    const Node admissible = possible(bdd_.insert(cone_.network.admissible));
    InputPercolation result;
    std::string pattern;
    add_settled_patterns(bdd_.without(admissible, open), pattern, result);
    open = bdd_.both(open, admissible);
    spread_liveness(open);
    add_rest(open, result);
    return result;
  }

  Expression settled_states() {
    settle();
    State variables(cone_.network.model_size);
    for (const Variable v : upstream_first_) {
      if (v < variables.size()) variables.set(v);
    }
    return with_settled_values(variables, Bdd::kTrue);
  }

 private:
  // A variable, or a marker, which is numbered after the model's variables and which nothing reads.
  struct Signal {
    const Expression* expression = nullptr;
    Node rule = Bdd::kFalse;
    std::array<Node, 2> gives{};  // The admissible states in which the rule gives each value.
    std::vector<Variable> regulators;
    std::vector<Variable> readers;
    std::span<const Variable> group;  // The bits of its multi-valued variable.
    Node admissible = Bdd::kTrue;     // Of those bits.
    std::uint32_t level = 0;
    std::array<Node, 2> may_be{Bdd::kTrue, Bdd::kTrue};
    Node live = Bdd::kFalse;
    bool dirty = true;
  };

  bool is_input(Variable v) const { return v < cone_.inputs.size() && cone_.inputs[v]; }

  // Lists the signals depth first, so that most come after their regulators.
  void add_signal(Variable first, const Expression& expression) {
    std::vector<std::pair<Variable, std::size_t>> path;
    const auto enter = [&](Variable v, const Expression& rule) {
      describe(v, rule);
      path.emplace_back(v, 0);
    };
    for (enter(first, expression); !path.empty();) {
      const Variable v = path.back().first;
      if (path.back().second == signals_[v].regulators.size()) {
        if (!is_input(v)) upstream_first_.push_back(v);
        path.pop_back();
        continue;
      }
      const Variable regulator = signals_[v].regulators[path.back().second++];
      signals_[regulator].readers.push_back(v);
      if (signals_[regulator].expression == nullptr)
        enter(regulator, cone_.network.rules[cone_.network.position(regulator)]);
    }
  }

  void describe(Variable v, const Expression& rule) {
    Signal& signal = signals_[v];
    signal.expression = &rule;
    signal.rule = bdd_.insert(rule);
    if (is_input(v)) signal.may_be = {bdd_.negation(signal.rule), signal.rule};
    Node admissible = signal.admissible;
    std::vector<Variable>& regulators = signal.regulators;
    regulators.assign(signal.group.begin(), signal.group.end());
    for_each_read(rule, [&](Variable read) {
      admissible = bdd_.both(admissible, signals_[read].admissible);
      regulators.push_back(read);
      regulators.insert(regulators.end(), signals_[read].group.begin(), signals_[read].group.end());
    });
    std::ranges::sort(regulators);
    regulators.erase(std::unique(regulators.begin(), regulators.end()), regulators.end());
    signal.gives = {bdd_.without(admissible, signal.rule), bdd_.both(admissible, signal.rule)};
  }

  // The combinations under which `condition` holds for some values that the variables may have.
  Node possible(Node condition) {
    if (condition <= Bdd::kTrue) return condition;
    if (const auto known = possible_.find(condition); known != possible_.end()) return known->second;
    const std::uint32_t level = bdd_.level(condition);
    const auto [off, on] = signals_[bdd_.variable_at(level)].may_be;
    const Node if_off = off == Bdd::kFalse ? off : possible(bdd_.child(condition, level, false));
    const Node if_on = on == Bdd::kFalse ? on : possible(bdd_.child(condition, level, true));
    return possible_[condition] = bdd_.either(bdd_.both(off, if_off), bdd_.both(on, if_on));
  }

  Node unsettled(Variable v) { return bdd_.both(signals_[v].may_be[0], signals_[v].may_be[1]); }

  // Calls `visit` for the dirty signals of `sequence`, again and again until none is.
  template <typename Visit>
  void sweep(const std::vector<Variable>& sequence, Visit visit) {
    for (bool again = true; std::exchange(again, false);) {
      for (const Variable v : sequence) {
        if (!std::exchange(signals_[v].dirty, false)) continue;
        run_.poll();
        visit(signals_[v]);
        again = true;
      }
    }
  }

  void settle() {
    sweep(upstream_first_, [&](Signal& signal) {
      std::array<Node, 2> may_be{};
      for (const std::size_t value : {0, 1})
        may_be[value] = bdd_.both(signal.may_be[value], possible(signal.gives[value]));
      if (may_be == signal.may_be) return;
      signal.may_be = may_be;
      possible_.clear();
      for (const Variable reader : signal.readers) signals_[reader].dirty = true;
    });
  }

  void add_settled_patterns(Node combinations, std::string& pattern, InputPercolation& result) {
    if (combinations == Bdd::kFalse) return;
    run_.poll();
    if (pattern.size() == markers_.size()) {
      const Expression& added = result.settled[pattern] = bdd_.to_expression(combinations);
      return room_.grow(added.gates().size_bytes() + 2 * pattern.size() + 256);
    }
    const Signal& marker = signals_[markers_[pattern.size()]];
    for (const std::size_t value : {0, 1}) {
      pattern.push_back(static_cast<char>('0' + value));
      add_settled_patterns(bdd_.both(combinations, marker.may_be[value]), pattern, result);
      pattern.pop_back();
    }
  }

  void make_live(Variable v, Node combinations) {
    Signal& signal = signals_[v];
    const Node live = bdd_.either(signal.live, bdd_.both(combinations, unsettled(v)));
    signal.dirty |= live != signal.live;
    signal.live = live;
  }

  void spread_liveness(Node open) {
    for (const Variable marker : markers_) make_live(marker, open);
    sweep({upstream_first_.rbegin(), upstream_first_.rend()}, [&](Signal& signal) {
      const Node live = signal.live;
      for (const Variable bit : signal.group) make_live(bit, live);
      for_each_read(*signal.expression, [&](Variable v) {
        const Node fresh = bdd_.without(bdd_.both(live, unsettled(v)), signals_[v].live);
        if (fresh == Bdd::kFalse) return;
        make_live(v, bdd_.both(fresh, possible(bdd_derivative(bdd_, signal.rule, signals_[v].level))));
      });
    });
  }

  // The admissible states of the combinations of `care` in which each of `variables` has a value that it may
  // have. The highest variables come first, since they empty whole pages.
  Expression with_settled_values(const State& variables, Node care) {
    ExpressionBuilder builder;
    const auto gates = [&](Node node) { return builder.insert(bdd_.to_expression(node)); };
    auto all = gates(care);
    for (std::uint32_t level = 0; level < bdd_.level(Bdd::kTrue); ++level) {
      const Variable v = bdd_.variable_at(level);
      if (!variables[v]) continue;
      const Signal& signal = signals_[v];
      all = builder.conjunction(all, gates(signal.admissible));
      if (is_input(v)) continue;
      const auto off = gates(bdd_simplified(bdd_, signal.may_be[0], care));
      const auto on = gates(bdd_simplified(bdd_, signal.may_be[1], care));
      all = builder.conjunction(all, builder.choice(builder.variable(v), on, off));
    }
    room_.grow(2 * builder.size() * sizeof(Expression::Gate));
    return builder.build(all);
  }

  void add_rest(Node open, InputPercolation& result) {
    Subnetwork& rest = result.rest = cone_.network;
    State kept(rest.model_size);
    const auto keep = [&](Variable v) { kept.set(v); };
    for (const Variable v : upstream_first_) {
      if (v < rest.model_size && signals_[v].live == Bdd::kFalse) continue;
      std::ranges::for_each(signals_[v].regulators, keep);
      if (v < rest.model_size) keep(v);
    }
    rest.admissible = with_settled_values(kept, open);
    std::map<Node, std::size_t> group_of;
    for (std::size_t i = upstream_first_.size(); i-- > 0;) {
      const Variable v = upstream_first_[i];
      if (v >= rest.model_size || !kept[v]) continue;
      const Node live = signals_[v].live;
      if (live == open) continue;
      const auto [at, added] = group_of.try_emplace(live, result.idle.size());
      if (added)
        result.idle.emplace_back(!bdd_.to_expression(bdd_simplified(bdd_, live, open)),
                                 State(rest.model_size));
      result.idle[at->second].second.set(v);
    }
    for_each_read(rest.admissible, keep);
    for (const auto& group : result.idle) for_each_read(group.first, keep);
    for (std::size_t i = 0; i < rest.variables.size(); ++i) {
      if (signals_[rest.variables[i]].live == Bdd::kFalse)
        rest.rules[i] = Expression::variable(rest.variables[i]);
    }
    remove_variables_if(rest, [&](Variable v) { return !kept[v]; });
  }

  const Cone& cone_;
  const Run& run_;
  Bdd bdd_;
  std::vector<Signal> signals_;
  std::vector<Variable> markers_;
  std::vector<Variable> upstream_first_;     // Without the inputs.
  std::unordered_map<Node, Node> possible_;  // Until some variable loses a value.
  Reservation room_{run_, "percolating the inputs"};
};

}  // namespace

InputPercolation percolate_inputs(const Cone& cone, std::span<const Expression> markers,
                                  const std::vector<Variable>& order, const Run& run) {
  return InputPercolator(cone, markers, order, run).percolate();
}

Expression settled_states(const Cone& cone, std::span<const Expression> markers,
                          const std::vector<Variable>& order, const Run& run) {
  return InputPercolator(cone, markers, order, run).settled_states();
}

}  // namespace catchment
