// Checks a formula on all of a model. Where the inputs alone decide its temporal parts, its states are
// counted as those of an expression. Only the other input combinations get a state space.
#include "graph/checking/model_check.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "graph/logic/ctl.hpp"
#include "graph/logic/input_conditions.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {
namespace {

// How a path can settle a formula: by ending in the node `goal`, or for AG outside it.
struct PathQuestion {
  std::uint32_t goal;
  bool leaves_goal;
  bool witness;
};

std::optional<PathQuestion> path_question(const Formula& formula) {
  const bool negated = formula.nodes.back().op == Formula::Op::Not;
  const Formula::Node& top = negated ? formula.nodes[formula.nodes.back().left] : formula.nodes.back();
  if (top.op == Formula::Op::EF) return PathQuestion{top.left, false, !negated};
  if (top.op == Formula::Op::EU) return PathQuestion{top.right, false, !negated};
  if (top.op == Formula::Op::AG) return PathQuestion{top.left, true, negated};
  return std::nullopt;
}

class FormulaCheck {
 public:
  FormulaCheck(const Model& model, const Run& run, const Formula& formula, const CheckOptions& options)
      : model_(model),
        run_(run),
        formula_(formula),
        options_(options),
        question_(path_question(formula)),
        describer_(model, run, options.describe),
        first_state_(model, run, {.list = 1}) {}

  CheckResult check() {
    SliceQuestion question{formula_.atoms, std::max(observed_by(formula_), observed_by(options_.init))};
    question.observed.insert(question.observed.end(), options_.init.atoms.begin(), options_.init.atoms.end());
    // Under `from`, only a search tells which states exist.
    if (!model_.conditions().from) question.relevant = add_decided_combinations();
    for_each_space(model_, run_, question, [&](const PartSpace& slice) { add_slice(slice); });
    if (!model_.conditions().from) result_.states = model_.admissible_count();
    const std::array sets{&result_.init, &result_.accepting, &result_.init_accepting};
    for (std::size_t i = 0; i < sets.size(); ++i) *sets[i] = {sizes_[i], assemblies_[i].finish()};
    return std::move(result_);
  }

 private:
  // Returns the combinations that are left.
  Expression add_decided_combinations() {
    const InputVerdict init = decide_by_inputs(model_, options_.init);
    const InputVerdict accepting = decide_by_inputs(model_, formula_);
    Expression undecided = init.undecided | accepting.undecided;
    const Expression initial = init.elsewhere & !undecided;
    const std::array sets{initial, accepting.elsewhere & !undecided, initial & accepting.elsewhere};
    const InputCombinations whole = InputCombinations::whole(model_);
    for (std::size_t i = 0; i < sets.size(); ++i) {
      const auto [size, piece] = describer_.static_piece(sets[i]);
      sizes_[i] = size;
      assemblies_[i].add(piece, whole);
    }
    const State& fixed = whole.values[0];
    for (const bool accepts : {false, true}) {
      const Expression states = accepts ? sets[2] : initial & !accepting.elsewhere;
      for (const State& state : first_state_.static_piece(states).second.smallest) {
        if (!accepts) offer_failing(state | fixed);
        // Here the goal holds everywhere or nowhere, so a path needs no step.
        if (question_ && question_->witness == accepts) offer_path({state | fixed}, accepts);
      }
    }
    return undecided;
  }

  void add_slice(const PartSpace& slice) {
    const StateSpace& space = slice.space();
    const std::span<const StateSet> atoms = slice.observed;
    const StateSet init = accepting_states(space, options_.init, atoms.subspan(formula_.atoms.size()));
    std::vector<std::uint32_t> wanted{static_cast<std::uint32_t>(formula_.nodes.size() - 1)};
    if (question_) wanted.push_back(question_->goal);
    const std::vector<StateSet> found = accepting_states(space, formula_, atoms, wanted);
    const StateSet& accepting = found[0];
    const State& inputs = slice.combinations.values[0];

    const std::array sets{init, accepting, init & accepting};
    std::array<Count, 3> sizes;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      sizes[i] = sets[i].count() * slice.weight();
      assemblies_[i].add(describer_.piece(sets[i], slice.reduced.outputs), slice.combinations);
    }
    if (const StateSet failing = init - accepting; !failing.empty())
      offer_failing(failing.smallest() | inputs);
    if (question_) {
      const StateSet within = question_->witness ? accepting : space.all() - accepting;
      if (const StateSet starts = init & within; !starts.empty()) {
        const StateSet goal = question_->leaves_goal ? space.all() - found[1] : found[1];
        auto path =
            shortest_path(space, starts, within, goal, steps_to_beat()).value_or(std::vector<State>());
        for (State& state : path) state |= inputs;
        offer_path(std::move(path), question_->witness);
      }
    }
    const Count states = space.all().count() * slice.weight();
    const std::lock_guard lock(mutex_);
    result_.states += states;
    for (std::size_t i = 0; i < sizes.size(); ++i) sizes_[i] += sizes[i];
  }

  void offer_failing(const State& state) {
    const std::lock_guard lock(mutex_);
    if (!result_.failing || state_less(state, *result_.failing)) result_.failing = state;
  }

  std::size_t steps_to_beat() {
    const std::lock_guard lock(mutex_);
    if (!result_.evidence || result_.evidence->states.empty()) return options_.max_steps;
    return result_.evidence->states.size() - 1;
  }

  void offer_path(std::vector<State> path, bool witness) {
    const std::lock_guard lock(mutex_);
    if (!result_.evidence) result_.evidence = Evidence{witness, {}};
    std::vector<State>& best = result_.evidence->states;
    if (path.empty()) return;
    if (best.empty() || path.size() < best.size() ||
        (path.size() == best.size() && state_less(path.back(), best.back()))) {
      best = std::move(path);
    }
  }

  const Model& model_;
  const Run& run_;
  const Formula& formula_;
  const CheckOptions& options_;
  const std::optional<PathQuestion> question_;
  const Describer describer_;
  const Describer first_state_;
  // These describe the initial states, the accepting ones, and those that are both.
  std::array<SetAssembly, 3> assemblies_{SetAssembly(describer_), SetAssembly(describer_),
                                         SetAssembly(describer_)};
  std::array<Count, 3> sizes_;
  std::mutex mutex_;
  CheckResult result_;
};

}  // namespace

CheckResult check_formula(const Model& model, const Run& run, const Formula& formula,
                          const CheckOptions& options) {
  return FormulaCheck(model, run, formula, options).check();
}

}  // namespace catchment
