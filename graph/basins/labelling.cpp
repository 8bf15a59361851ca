#include "graph/basins/labelling.hpp"

#include <fmt/core.h>

#include <map>

#include "engine/base/errors.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/basins/slice_solution.hpp"

namespace catchment {
namespace {

[[noreturn]] void refuse_unreached(const State& state) {
  throw InputError(
      fmt::format("{0}: {1} cannot be reached from the states of {2}; choose one that can, or drop {2}",
                  mention("state"), state_text(state), mention("from")));
}

}  // namespace

Labelling find_labels(const Model& model, const Run& run, std::span<const State> states) {
  for (const State& state : states) {
    if (state.size() != model.size() || !model.admits(state)) {
      throw InputError(fmt::format("{}: {} is not a state of the model under these conditions",
                                   mention("state"), state_text(state)));
    }
  }
  const SlicePlan plan = plan_analysis(model, run);
  std::multimap<State, std::size_t> asked_by_combination;
  for (std::size_t i = 0; i < states.size(); ++i)
    asked_by_combination.emplace(plan.combination_of(states[i]), i);

  std::vector<std::vector<State>> reached(states.size());
  const auto visit = [&](const SlicePart& part, SliceSolution& solution) {
    for (const State& inputs : part.combinations().values) {
      for (auto [asked, end] = asked_by_combination.equal_range(inputs); asked != end; ++asked) {
        const State& state = states[asked->second];
        if (!solution.reduced().space->all().contains(state)) refuse_unreached(state);
        reached[asked->second] = attractors_reached(solution, state);
      }
    }
  };
  Labelling labelling{analyze(plan, run, {.basins = false, .cycle_free = false}, visit)};
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (reached[i].empty()) refuse_unreached(states[i]);
    labelling.labels.push_back(
        {states[i], attractor_indices(labelling.analysis, plan.combination_of(states[i]), reached[i])});
  }
  return labelling;
}

}  // namespace catchment
