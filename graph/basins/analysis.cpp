// Each distinct slice gives an analysis of its own, in no order; analysis_sum.hpp joins them.
#include "graph/basins/analysis.hpp"

#include <map>

#include "graph/basins/analysis_sum.hpp"
#include "graph/basins/joint_cycles.hpp"
#include "graph/basins/slice_memo.hpp"
#include "graph/basins/slice_solution.hpp"

namespace catchment {
namespace {

std::string phenotype_pattern(const Attractor& attractor, const std::vector<Variable>& markers) {
  std::string pattern;
  for (const Variable v : markers)
    pattern += attractor.varying[v] ? '*' : static_cast<char>('0' + attractor.state[v]);
  return pattern;
}

void add_basins(Analysis& part, SliceSolution& solution) {
  const AnalysisOptions& options = part.options;
  part.commitment = solution.diagram(options.flips);
  for (const Diagram::Set& set : part.commitment.sets) {
    for (const std::uint32_t member : set.members) part.attractors[member].weak += set.size;
    if (set.members.size() == 1) part.attractors[set.members.front()].strong = set.size;
  }

  if (part.phenotypes) {
    const IndexList rename = phenotype_of_attractors(*part.phenotypes);
    if (part.phenotypes->list.size() < part.attractors.size()) {
      part.phenotypes->diagram = solution.diagram(options.flips, &rename);
    } else {
      part.phenotypes->diagram = part.commitment;
      for (Diagram::Set& set : part.phenotypes->diagram.sets) set.members = renamed_list(set.members, rename);
    }
  }
  if (options.refine) part.refined = {solution.refined_diagram(), {}};
}

// False if those of the steady states are postponed.
bool add_cycle_free_basins(Analysis& part, SliceSolution& solution, JointCycleSearch& joint) {
  const auto alone = [&](const Attractor& attractor) { return solution.cycle_free_size(attractor.position); };
  for (Attractor& attractor : part.attractors) {
    if (!attractor.steady()) attractor.cycle_free = alone(attractor);
  }
  return joint.add_sizes(part.attractors, alone);
}

// A new solution costs nothing unless the joint search has failed. It may order the attractors differently.
void add_postponed_basins(Analysis& part, const Slice& slice, const Run& run, JointCycleSearch& joint) {
  SliceSolution solution(slice, run);
  joint.add_sizes(part.attractors, [&](const Attractor& steady) {
    const std::vector<ComponentSummary>& outlines = solution.attractors();
    const auto is_it = [&](const ComponentSummary& outline) { return outline.smallest == steady.state; };
    return solution.cycle_free_size(std::find_if(outlines.begin(), outlines.end(), is_it) - outlines.begin());
  });
}

Analysis analyze_slice(SliceSolution& solution, const AnalysisOptions& options, std::uint32_t index) {
  Analysis part{options};
  for (const ComponentSummary& outline : solution.attractors()) {
    const auto position = static_cast<std::uint32_t>(part.attractors.size());
    part.attractors.push_back({outline.smallest, outline.varying, outline.size, 0, 0, 0, index, position});
  }
  part.states = solution.states();
  if (!options.markers.empty()) part.phenotypes = group_by_phenotype(part.attractors, options.markers);
  if (options.basins && !part.attractors.empty()) add_basins(part, solution);
  return part;
}

// Where all attractors are steady, outputs change their states and no count.
Analysis with_other_outputs(Analysis part, const OutputRules& outputs, std::uint32_t index) {
  for (Attractor& attractor : part.attractors) {
    settle_outputs(outputs, attractor.state);
    attractor.slice = index;
  }
  return part;
}

// An attractor with its two states, and a commitment set in each form that it passes through.
std::size_t bytes_per_attractor(const Model& model) {
  return sizeof(Attractor) + 2 * (model.size() / 8 + 32) + 400;
}

}  // namespace

Phenotypes group_by_phenotype(const std::vector<Attractor>& attractors,
                              const std::vector<Variable>& markers) {
  std::map<std::string, IndexList> groups;
  for (std::uint32_t i = 0; i < attractors.size(); ++i)
    groups[phenotype_pattern(attractors[i], markers)].push_back(i);
  Phenotypes phenotypes{markers, {}, {}};
  for (auto& [pattern, members] : groups) phenotypes.list.push_back({pattern, std::move(members)});
  return phenotypes;
}

IndexList phenotype_of_attractors(const Phenotypes& phenotypes) {
  IndexList phenotype_of;
  for (std::uint32_t i = 0; i < phenotypes.list.size(); ++i) {
    for (const std::uint32_t attractor : phenotypes.list[i].attractors) {
      phenotype_of.resize(std::max<std::size_t>(phenotype_of.size(), attractor + 1));
      phenotype_of[attractor] = i;
    }
  }
  return phenotype_of;
}

std::unique_ptr<SlicePlan> plan_analysis(const Model& model, const Run& run,
                                         const std::vector<Expression>& observed) {
  return std::make_unique<SlicePlan>(model, run, observed, Expression::constant(true),
                                     bytes_per_attractor(model));
}

Analysis analyze(const Model& model, const Run& run, const AnalysisOptions& options) {
  return analyze(*plan_analysis(model, run), run, options, {});
}

Analysis analyze(const SlicePlan& plan, const Run& run, const AnalysisOptions& options,
                 const SliceVisitor& visitor) {
  Reservation reservation(run, "the list of attractors and commitment sets", plan.size() * sizeof(Analysis));
  std::vector<Analysis> parts(plan.size());
  // Markers may be outputs, and a visitor wants each slice's own sets.
  const bool share_cores = plan.size() > 2 && !visitor && options.markers.empty();
  CoreMemo memo(run);
  JointCycleSearch joint(plan, run);
  const bool cycle_free = options.basins && options.cycle_free;
  std::vector<std::uint8_t> postponed(plan.size());
  const auto solve = [&](std::size_t index, const Slice& slice) {
    std::optional<Core> core = share_cores ? std::optional(Core(slice, run)) : std::nullopt;
    Analysis part;
    if (const auto solved = core ? memo.find(*core) : std::nullopt) {
      part = with_other_outputs(parts[*solved], core->outputs, static_cast<std::uint32_t>(index));
      postponed[index] = 0;
      core.reset();
    } else {
      SliceSolution solution(slice, run);
      part = analyze_slice(solution, options, static_cast<std::uint32_t>(index));
      postponed[index] = cycle_free && !add_cycle_free_basins(part, solution, joint);
      if (visitor) visitor(index, slice, solution);
    }
    // The plan has reserved for one attractor in each combination.
    const std::size_t items = std::max({part.attractors.size(), part.commitment.sets.size(), std::size_t{1}});
    const std::size_t bytes =
        items * bytes_per_attractor(plan.model()) + 3 * part.commitment.edges.size() * sizeof(Diagram::Edge);
    reservation.grow(bytes + (bytes - bytes_per_attractor(plan.model())) * plan.combinations(index));
    const bool all_steady =
        std::all_of(part.attractors.begin(), part.attractors.end(), std::mem_fn(&Attractor::steady));
    parts[index] = std::move(part);
    if (core && all_steady && postponed[index] == 0 && !core->outputs.empty())
      memo.add(std::move(*core), index);
  };
  plan.for_each([&](std::size_t index, const Slice& slice) {
    solve(index, slice);
    if (cycle_free && postponed[index] == 0) joint.count_finished_slice();
  });
  if (std::find(postponed.begin(), postponed.end(), 1) != postponed.end()) {
    joint.finish();
    plan.for_each([&](std::size_t index, const Slice& slice) {
      if (postponed[index] != 0) add_postponed_basins(parts[index], slice, run, joint);
    });
  }
  return sum_slices(parts, options, plan, run);
}

}  // namespace catchment
