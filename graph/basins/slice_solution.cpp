// Attractors are sought in the smallest network that has the same ones: constants percolated, outputs left
// out. If there is only one, every state is in its basin and nothing more is needed. Else the basins come
// from the core, which lacks only the outputs: as one set for each attractor, or, where that would be slower,
// as one label for each state.
#include "graph/basins/slice_solution.hpp"

#include <cmath>

#include "engine/search/attractor_search.hpp"
#include "engine/search/state_labels.hpp"
#include "engine/sets/feedback.hpp"
#include "engine/sets/variable_order.hpp"
#include "engine/spaces/space_factory.hpp"
#include "graph/basins/output_lifting.hpp"
#include "graph/diagrams/label_partition.hpp"

namespace catchment {
namespace {

// How many set operations cost as much as labelling each state, by measurement.
double operations_worth_labels(const StateSpace& space) {
  const auto& asked = space.run().settings().tuning.label_states;
  if (space.network().update != Update::Asynchronous) return asked == false ? HUGE_VAL : 0;
  if (asked == false || (space.bit_network().bits() > 16 && !can_label_states(space))) return HUGE_VAL;
  if (asked == true || (space.store()->kind() == StoreKind::Dense && has_thin_paths(space.network())))
    return 0;
  constexpr double kNanosecondsPerLabel = 40;
  const double states = std::exp2(space.bit_network().bits());
  const double per_operation = space.store()->kind() == StoreKind::Dense ? 300 + states / 256 : 20'000;
  return 50 + kNanosecondsPerLabel * states / per_operation;
}

std::size_t as_limit(double value) { return value < 1e18 ? static_cast<std::size_t>(value) : SIZE_MAX - 1; }

// There are some sets for each attractor, and each is cut by each attractor's basin.
std::size_t attractors_worth_labels(const StateSpace& space) {
  return as_limit(std::sqrt(operations_worth_labels(space) / 5));
}

bool has_feedback(const StateSpace& space) {
  return space.network().update != Update::Asynchronous ||
         !cycle_families(space.bit_network(), SIZE_MAX).empty();
}

Diagram scaled_diagram(const Partition& partition, bool with_flips, const SliceSpace& core) {
  Diagram diagram{partition.classes(), partition.edges(with_flips)};
  for (Diagram::Set& set : diagram.sets) set.size = core.scaled(set.size);
  for (Diagram::Edge& edge : diagram.edges) {
    edge.border = core.scaled(edge.border);
    for (Flip& flip : edge.flips) flip.transitions = core.scaled(flip.transitions);
  }
  return diagram;
}

}  // namespace

struct SliceSolution::Parts {
  const Slice& slice;
  Run run;
  SliceSpace core;
  std::optional<std::vector<ComponentSummary>> attractors;
  std::vector<std::optional<StateSet>> core_attractors;
  std::vector<StateSet> weak_basins;  // From the search, until the commitment sets replace them.
  std::shared_ptr<const StateLabels> labels;

  std::unique_ptr<Partition> commitment;
  std::optional<StateSet> can_avoid_steady_states;

  const StateSpace& space() {
    if (!core.space) core = open_slice(slice, run, Outputs::Strip);
    return *core.space;
  }

  // Adds an attractor of a network that lacks `outputs`, and the constants of which those `on` are on.
  void add_attractor(ComponentSummary outline, const OutputRules& outputs, const State& on) {
    outline.smallest |= on;
    settle_outputs(outputs, outline.smallest);
    if (outline.size > 1 && !outputs.empty()) {
      for (const auto& output : outputs) outline.varying.set(output.first);
      outline = outline_of(attractor_around(slice, outline.smallest, outline.varying, run));
    }
    attractors->push_back(std::move(outline));
  }

  bool search_percolated() {
    constexpr std::size_t kSmallEnoughAnyway = 12;
    if (slice.from || !may_reduce(slice.network, run) || run.settings().tuning.label_states == true)
      return false;
    Subnetwork network = slice.network;
    OutputRules outputs = strip_outputs(network, {});
    const std::size_t core_size = network.variables.size();
    if (core_size <= kSmallEnoughAnyway && run.settings().tuning.tile_bits == 0) return false;
    const State on = percolate(network);
    const OutputRules new_outputs = strip_outputs(network, {});
    if (network.variables.size() + 2 > core_size) return false;
    outputs.insert(outputs.begin(), new_outputs.begin(), new_outputs.end());
    const auto small = make_space(std::move(network), run);
    if (const auto found = search_attractors(*small, attractors_worth_labels(*small))) {
      for (const StateSet& attractor : found->attractors) add_attractor(outline_of(attractor), outputs, on);
    } else {
      for (ComponentSummary& outline : label_states(*small).attractors)
        add_attractor(std::move(outline), outputs, on);
    }
    return true;
  }

  void search_core() {
    const State none(slice.network.model_size);
    const std::size_t most = attractors_worth_labels(space());
    auto found = most == 0 ? std::nullopt : search_attractors(space(), most);
    if (!found) {
      labels = std::make_shared<const StateLabels>(label_states(space()));
      for (const ComponentSummary& outline : labels->attractors) add_attractor(outline, core.outputs, none);
      return;
    }
    for (const StateSet& attractor : found->attractors)
      add_attractor(outline_of(attractor), core.outputs, none);
    core_attractors.assign(found->attractors.begin(), found->attractors.end());
    weak_basins = std::move(found->weak_basins);
  }

  std::uint32_t number_in_labels(const ComponentSummary& attractor) {
    return labels->lists[labels->label[space().bit_network().number_of(attractor.smallest)]].front();
  }

  void commit_by_labels() {
    if (!labels) labels = std::make_shared<const StateLabels>(label_states(space()));
    IndexList attractor_of_label(attractors->size());
    for (std::uint32_t i = 0; i < attractors->size(); ++i)
      attractor_of_label[number_in_labels((*attractors)[i])] = i;
    commitment = partition_by_labels(space(), labels);
    if (!std::is_sorted(attractor_of_label.begin(), attractor_of_label.end()))
      commitment = commitment->renamed(attractor_of_label);
  }

  bool needs_outputs(std::size_t attractor) const {
    return (*attractors)[attractor].size > 1 && !core.outputs.empty();
  }
};

SliceSolution::SliceSolution(const Slice& slice, Run run)
    : parts_(std::make_unique<Parts>(Parts{slice, std::move(run)})) {}
SliceSolution::~SliceSolution() = default;

const SliceSpace& SliceSolution::core() {
  parts_->space();
  return parts_->core;
}

Count SliceSolution::states() {
  const Subnetwork& network = parts_->slice.network;
  if (!parts_->slice.from && network.admissible.constant_value() == true)
    return Count::power_of_two(network.variables.size());
  return core().scaled(core().space->all().count());
}

const std::vector<ComponentSummary>& SliceSolution::attractors() {
  if (!parts_->attractors) {
    parts_->attractors.emplace();
    if (!parts_->search_percolated()) parts_->search_core();
    parts_->core_attractors.resize(parts_->attractors->size());
  }
  return *parts_->attractors;
}

StateSet SliceSolution::core_attractor(std::size_t attractor) {
  const ComponentSummary& outline = attractors()[attractor];
  std::optional<StateSet>& set = parts_->core_attractors[attractor];
  if (!set) {
    set = parts_->space().single(outline.smallest);
    if (outline.size > 1) set = parts_->space().forward_closure(*set);
  }
  return *set;
}

const Partition& SliceSolution::commitment() {
  if (parts_->commitment) return *parts_->commitment;
  const std::size_t count = attractors().size();
  const StateSpace& space = parts_->space();
  if (!parts_->labels && count <= attractors_worth_labels(space)) {
    std::vector<StateSet> basins = std::move(parts_->weak_basins);
    if (count == 1) basins = {space.all()};
    if (basins.empty()) {
      for (std::size_t i = 0; i < count; ++i) basins.push_back(core_attractor(i));
      basins = space.backward_closures(basins);
    }
    const std::size_t most = as_limit(operations_worth_labels(space) / static_cast<double>(count + 1));
    parts_->commitment = split_by_basins(space, space.all(), basins, most);
  }
  if (!parts_->commitment) parts_->commit_by_labels();
  return *parts_->commitment;
}

Diagram SliceSolution::diagram(bool with_flips, const IndexList* rename) {
  if (attractors().size() == 1) return {{{{rename != nullptr ? rename->front() : 0}, states()}}, {}};
  const Partition& sets = commitment();
  return scaled_diagram(rename != nullptr ? *sets.renamed(*rename) : sets, with_flips, core());
}

Diagram SliceSolution::refined_diagram() {
  if (attractors().size() == 1) return diagram(false);
  const Partition& sets = commitment();
  return scaled_diagram(*refine_partition(parts_->space(), sets), false, core());
}

StateSet SliceSolution::weak_basin(std::size_t attractor) {
  const auto& classes = commitment().classes();
  if (parts_->labels) return parts_->space().backward_closure(core_attractor(attractor));
  StateSet basin = parts_->space().none();
  for (std::size_t i = 0; i < classes.size(); ++i) {
    if (std::binary_search(classes[i].members.begin(), classes[i].members.end(), attractor))
      basin |= commitment().states(i);
  }
  return basin;
}

StateSet SliceSolution::strong_basin(std::size_t attractor) {
  const auto& classes = commitment().classes();
  const IndexList alone{static_cast<std::uint32_t>(attractor)};
  const auto found = std::find_if(classes.begin(), classes.end(),
                                  [&](const Diagram::Set& set) { return set.members == alone; });
  return commitment().states(found - classes.begin());
}

// No transition leaves a strong basin, so one fixpoint within their union serves all the steady states.
StateSet SliceSolution::core_cycle_free_basin(std::size_t attractor) {
  const StateSpace& space = parts_->space();
  const StateSet strong = strong_basin(attractor);
  if (attractors()[attractor].size > 1) return strong - space.can_stay_in(strong - core_attractor(attractor));
  if (!parts_->can_avoid_steady_states && !has_feedback(space))
    parts_->can_avoid_steady_states = space.none();
  if (!parts_->can_avoid_steady_states) {
    StateSet basins = space.none();
    for (std::size_t i = 0; i < attractors().size(); ++i) {
      if (attractors()[i].size == 1) basins |= strong_basin(i);
    }
    parts_->can_avoid_steady_states = space.can_stay_in(basins - space.steady_states());
  }
  return strong - *parts_->can_avoid_steady_states;
}

Count SliceSolution::cycle_free_size(std::size_t attractor) {
  commitment();
  const ComponentSummary& outline = attractors()[attractor];
  if (parts_->needs_outputs(attractor))
    return cycle_free_with_outputs(parts_->slice, core(), outline).states.count();
  return core().scaled(parts_->labels ? Count(parts_->labels->cycle_free[parts_->number_in_labels(outline)])
                                      : core_cycle_free_basin(attractor).count());
}

std::optional<Expression> SliceSolution::attractor_expression(std::size_t attractor, std::size_t max_gates) {
  const ComponentSummary& outline = attractors()[attractor];
  return attractor_around(parts_->slice, outline.smallest, outline.varying, parts_->run)
      .to_expression(max_gates);
}

std::optional<Expression> SliceSolution::cycle_free_expression(std::size_t attractor, std::size_t max_gates) {
  commitment();
  if (!parts_->needs_outputs(attractor)) return core_cycle_free_basin(attractor).to_expression(max_gates);
  return cycle_free_with_outputs(parts_->slice, core(), attractors()[attractor]).to_expression(max_gates);
}

}  // namespace catchment
