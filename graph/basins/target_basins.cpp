// Basins of given targets, slice by slice. A state that can reach exactly the targets I satisfies "AG EF of
// their union" just if it satisfies AG EF of the union of all targets, since no successor reaches any other.
// So one strong basin, split by the weak basins, gives all commitment sets.
#include "graph/basins/target_basins.hpp"

#include <array>
#include <map>
#include <mutex>

#include "graph/diagrams/label_partition.hpp"
#include "graph/logic/input_conditions.hpp"
#include "graph/slices/slice_driver.hpp"

namespace catchment {
namespace {

constexpr std::array kBasinKinds{&TargetBasins::target, &TargetBasins::weak, &TargetBasins::strong,
                                 &TargetBasins::cycle_free};
constexpr std::size_t kWeak = 1;
constexpr std::size_t kStrong = 2;
using BasinSizes = std::array<Count, kBasinKinds.size()>;

// Groups the targets by their values of the inputs that all of them fix. Different groups share no slice, so
// thousands of trap spaces need not each be carried into every slice.
std::vector<IndexList> targets_by_inputs(const Model& model, const std::vector<Expression>& targets) {
  State common(model.size());
  for (const Variable input : model.open_inputs()) common.set(input);
  std::vector<State> values;
  for (const Expression& target : targets) {
    State named(model.size());
    State& on = values.emplace_back(model.size());
    for (const auto [variable, value] : implied_values(target)) {
      named.set(variable);
      on[variable] = value;
    }
    common &= named;
  }
  std::map<State, IndexList> groups;
  for (std::uint32_t i = 0; i < targets.size(); ++i) groups[values[i] & common].push_back(i);
  std::vector<IndexList> lists;
  lists.reserve(groups.size());
  for (auto& group : groups) lists.push_back(std::move(group.second));
  return lists;
}

class BasinSearch {
 public:
  BasinSearch(const Model& model, const Run& run, const std::vector<Expression>& targets,
              const BasinOptions& options)
      : model_(model),
        run_(run),
        targets_(targets),
        options_(options),
        describer_(model, run, options.describe) {
    rows_.resize(targets.size() + 1);
  }

  Basins find() {
    const std::vector<IndexList> groups = targets_by_inputs(model_, targets_);
    if (groups.size() == 1) {
      add_group(groups[0]);
    } else {
      run_.for_each_unit(groups.size(), "groups of targets", [&](std::size_t i) { add_group(groups[i]); });
    }
    Basins basins{options_, count_states(model_, run_), {}, {}, diagram_.finish(), {}};
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      for (std::size_t kind = 0; kind < kBasinKinds.size(); ++kind) {
        (rows_[row].*kBasinKinds[kind]).description = finish({kind, {row}});
      }
    }
    for (const Diagram::Set& set : basins.commitment.sets) {
      basins.commitment_descriptions.push_back(finish({kCommitment, set.members}));
    }
    basins.together = std::move(rows_.back());
    rows_.pop_back();
    basins.targets = std::move(rows_);
    return basins;
  }

 private:
  // A kind of basin and its row, or kCommitment and the list of targets.
  using SetName = std::pair<std::size_t, IndexList>;
  static constexpr std::size_t kCommitment = kBasinKinds.size();

  struct SliceBasins {
    IndexList rows;  // The targets that occur in the slice, and then the row of the union.
    std::vector<BasinSizes> sizes;
    Diagram diagram;
    Count weight;
  };

  // Nothing is summed before the whole group has succeeded, since it may be tried again.
  void add_group(const IndexList& group) {
    SliceQuestion question{{}, options_.cycle_free ? Observes::Paths : Observes::Reachability};
    ExpressionBuilder builder;
    auto touched = ExpressionBuilder::kFalse;
    for (const std::uint32_t target : group) {
      question.observed.push_back(targets_[target]);
      touched = builder.disjunction(touched, builder.insert(inputs_allowing(model_, targets_[target])));
    }
    question.relevant = builder.build(touched);
    std::vector<SliceBasins> parts;
    for_each_space(model_, run_, question, [&](const PartSpace& slice) {
      SliceBasins part = solve(slice, group);
      const std::lock_guard lock(mutex_);
      parts.push_back(std::move(part));
    });
    const std::lock_guard lock(mutex_);
    for (const SliceBasins& part : parts) {
      diagram_.add(part.diagram, part.rows, part.weight);
      for (std::size_t i = 0; i < part.rows.size(); ++i) {
        for (std::size_t kind = 0; kind < kBasinKinds.size(); ++kind) {
          (rows_[part.rows[i]].*kBasinKinds[kind]).size += part.sizes[i][kind] * part.weight;
        }
      }
    }
  }

  SliceBasins solve(const PartSpace& slice, const IndexList& group) {
    const StateSpace& space = slice.space();
    SliceBasins part{.weight = slice.weight()};
    std::vector<StateSet> targets;
    for (std::size_t i = 0; i < group.size(); ++i) {
      if (slice.observed[i].empty()) continue;
      part.rows.push_back(group[i]);
      targets.push_back(slice.observed[i]);
    }
    if (targets.empty() || solve_by_labels(space, targets, part)) return part;
    const std::vector<StateSet> weak = space.backward_closures(targets);

    const auto record = [&](const std::vector<StateSet>& sets) {
      const std::uint32_t row = part.rows[part.sizes.size()];
      BasinSizes& sizes = part.sizes.emplace_back();
      for (std::size_t kind = 0; kind < sets.size(); ++kind) {
        sizes[kind] = sets[kind].count();
        describe({kind, {row}}, sets[kind], slice);
      }
    };
    std::vector<StateSet> sets;
    StateSet any_target = space.none();
    StateSet any_weak = space.none();
    for (std::size_t i = 0; i < targets.size(); ++i) {
      record(sets = basins_of(space, targets[i], weak[i]));
      any_target |= targets[i];
      any_weak |= weak[i];
    }
    if (targets.size() > 1) sets = basins_of(space, any_target, any_weak);
    part.rows.push_back(static_cast<std::uint32_t>(targets_.size()));
    record(sets);

    const auto partition = split_by_basins(space, sets[kStrong], weak);
    part.diagram = {partition->classes(), partition->edges(false)};
    for (std::size_t i = 0; i < part.diagram.sets.size() && options_.describe.any(); ++i) {
      describe({kCommitment, renamed_list(part.diagram.sets[i].members, part.rows)}, partition->states(i),
               slice);
    }
    return part;
  }

  // Thousands of trap spaces defeat a closure for each. But they are often just the attractors, whose basins
  // one labelling gives. Returns whether that was so.
  bool solve_by_labels(const StateSpace& space, const std::vector<StateSet>& targets,
                       SliceBasins& part) const {
    constexpr std::size_t kManyTargets = 128;
    if (!run_.settings().tuning.label_states.value_or(targets.size() > kManyTargets) ||
        options_.describe.any() || !can_label_states(space)) {
      return false;
    }
    StateSet any_target = space.none();
    for (const StateSet& target : targets) {
      if (!(space.successors(target) - target).empty()) return false;
      any_target |= target;
    }
    const auto labels = std::make_shared<const StateLabels>(label_states(space));
    if (labels->attractors.size() != targets.size()) return false;
    const auto by_attractor = partition_by_labels(space, labels);
    constexpr std::uint32_t kUnmatched = UINT32_MAX;
    IndexList target_of(targets.size(), kUnmatched);
    std::vector<BasinSizes> sizes(targets.size() + 1);
    for (std::uint32_t i = 0; i < targets.size(); ++i) {
      // A closed set holds each attractor that it reaches, so it is that attractor if it is no larger.
      const std::uint32_t reached =
          by_attractor->classes()[by_attractor->class_of(targets[i].any())].members[0];
      if (target_of[reached] != kUnmatched || targets[i].count() != labels->attractors[reached].size)
        return false;
      target_of[reached] = i;
      sizes[i] = {targets[i].count(), 0, 0, options_.cycle_free ? labels->cycle_free[reached] : 0};
    }
    part.diagram = {by_attractor->classes(), by_attractor->edges(false)};
    for (Diagram::Set& set : part.diagram.sets) {
      set.members = renamed_list(set.members, target_of);
      for (const std::uint32_t i : set.members) sizes[i][kWeak] += set.size;
      if (set.members.size() == 1) sizes[set.members[0]][kStrong] = set.size;
    }
    const std::vector<StateSet> together = basins_of(space, any_target, space.all());
    for (std::size_t kind = 0; kind < together.size(); ++kind) sizes.back()[kind] = together[kind].count();
    part.rows.push_back(static_cast<std::uint32_t>(targets_.size()));
    part.sizes = std::move(sizes);
    return true;
  }

  // The sets come in the order of kBasinKinds.
  std::vector<StateSet> basins_of(const StateSpace& space, const StateSet& target,
                                  const StateSet& weak) const {
    std::vector<StateSet> sets{target, weak, space.all() - space.backward_closure(space.all() - weak)};
    if (options_.cycle_free) sets.push_back(space.must_reach(target));
    return sets;
  }

  void describe(const SetName& name, const StateSet& set, const PartSpace& slice) {
    if (!options_.describe.any()) return;
    const SetPiece piece = describer_.piece(set, slice.reduced.outputs);
    std::unique_lock lock(mutex_);
    SetAssembly& assembly = assemblies_.try_emplace(name, describer_).first->second;
    lock.unlock();
    assembly.add(piece, slice.combinations);
  }

  SetDescription finish(const SetName& name) {
    if (!options_.describe.any()) return {};
    return assemblies_.try_emplace(name, describer_).first->second.finish();
  }

  const Model& model_;
  const Run& run_;
  const std::vector<Expression>& targets_;
  const BasinOptions& options_;
  const Describer describer_;
  std::mutex mutex_;
  std::vector<TargetBasins> rows_;  // One for each target, and one for their union.
  DiagramSum diagram_;
  std::map<SetName, SetAssembly> assemblies_;
};

}  // namespace

Basins find_basins(const Model& model, const Run& run, const std::vector<Expression>& targets,
                   const BasinOptions& options) {
  return BasinSearch(model, run, targets, options).find();
}

}  // namespace catchment
