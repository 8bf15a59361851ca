#include "graph/basins/labelling.hpp"

#include <fmt/core.h>

#include <map>

#include "engine/base/errors.hpp"
#include "graph/basins/attractor_index.hpp"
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
  std::map<State, std::vector<std::size_t>> asked_by_combination;
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (states[i].size() != model.size() || !model.admits(states[i])) {
      throw InputError(fmt::format("{}: {} is not a state of the model under these conditions",
                                   mention("state"), state_text(states[i])));
    }
    asked_by_combination[model.combination_of(states[i])].push_back(i);
  }

  const std::unique_ptr<SlicePlan> plan = plan_analysis(model, run);
  std::multimap<std::size_t, std::size_t> asked_by_slice;
  for (std::size_t index = 0; index < plan->size(); ++index) {
    run.poll();
    for (std::size_t which = 0; which < plan->combinations(index); ++which) {
      const auto asked = asked_by_combination.find(plan->combination(index, which));
      if (asked == asked_by_combination.end()) continue;
      for (const std::size_t i : asked->second) asked_by_slice.emplace(index, i);
    }
  }

  std::vector<std::vector<State>> reached(states.size());
  const auto visit = [&](std::size_t index, const Slice& /*slice*/, SliceSolution& solution) {
    for (auto [asked, end] = asked_by_slice.equal_range(index); asked != end; ++asked) {
      const State& state = states[asked->second];
      if (!solution.core().space->all().contains(state)) refuse_unreached(state);
      reached[asked->second] = attractors_reached(solution, state);
    }
  };
  Labelling labelling{analyze(*plan, run, {.basins = false, .cycle_free = false}, visit)};
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (reached[i].empty()) refuse_unreached(states[i]);
    labelling.labels.push_back(
        {states[i], attractor_indices(labelling.analysis, model.combination_of(states[i]), reached[i])});
  }
  return labelling;
}

}  // namespace catchment
