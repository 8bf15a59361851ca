// An input changes few rules, so most slices have nearly the same cycles. In one paged space that keeps the
// inputs as variables, they share their pages and the work on them, and all slices together may cost what a
// few cost alone. They may also need far more memory than any one, so this is only an attempt, with a share
// of the time that the slices would take alone.
//
// The states that must reach a steady state are closed under transitions. One closure within them serves the
// first steady state of every slice, another the second, and so on; a state in just one of these closures is
// in that steady state's cycle-free basin.
#include "graph/basins/joint_cycles.hpp"

#include <chrono>
#include <cmath>

#include "engine/spaces/space_factory.hpp"

namespace catchment {
namespace {

constexpr const char* kJointPurpose = "the list of cycle-free basins";

Expression inputs_of_slice(const SlicePlan& plan, std::size_t slice) {
  const State combination = plan.combination(slice, 0);
  std::vector<Assignment> values;
  for (const Variable input : plan.cut()) values.push_back({input, combination[input]});
  return Expression::cube(values);
}

// Each set of `ends` becomes the states of `within` that reach it and no other.
void close_to_sole_ends(const StateSpace& space, std::vector<StateSet>& ends, const StateSet& within) {
  StateSet reach_one = space.none();
  StateSet reach_several = space.none();
  for (StateSet& end : ends) {
    end = space.backward_closure(end, within);
    reach_several |= reach_one & end;
    reach_one |= end;
  }
  for (StateSet& end : ends) end -= reach_several;
}

}  // namespace

JointCycleSearch::JointCycleSearch(const SlicePlan& plan, const Run& run)
    : plan_(plan),
      run_(run),
      searching_(run.settings().tuning.joint_cycles.has_value()),
      reservation_(run, kJointPurpose) {}

bool JointCycleSearch::add_sizes(std::span<Attractor> attractors, const Alone& alone) {
  const auto start = std::chrono::steady_clock::now();
  for (Attractor& attractor : attractors) {
    if (!attractor.steady()) continue;
    if (searching_) return false;
    attractor.cycle_free = found_ ? found_size(attractor) : alone(attractor);
  }
  seconds_alone_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return true;
}

void JointCycleSearch::count_finished_slice() {
  constexpr double kSecondsWorthSaving = 0.5;
  constexpr std::size_t kFewSlicesForEachThread = 8;
  constexpr double kShareOfTime = 0.5;
  constexpr double kMostSeconds = 600;
  constexpr double kGrowthWorthARetry = 4;  // The first slices may have been far quicker than the rest.
  const std::size_t finished = ++finished_slices_;
  if (found_ || seconds_alone_ < kSecondsWorthSaving ||
      finished + kFewSlicesForEachThread * run_.threads() > plan_.size())
    return;
  const double seconds_left = seconds_alone_ / static_cast<double>(finished) *
                              static_cast<double>(plan_.size() - finished) / run_.threads();
  const double allowed = std::min(kShareOfTime * seconds_left, kMostSeconds);
  if (allowed < kGrowthWorthARetry * seconds_last_allowed_ || searching_.exchange(true)) return;
  seconds_last_allowed_ = allowed;
  if (!found_) attempt(allowed);
  searching_ = false;
}

void JointCycleSearch::finish() {
  if (run_.settings().tuning.joint_cycles == true) attempt(HUGE_VAL);
  searching_ = false;
}

void JointCycleSearch::attempt(double seconds) {
  constexpr std::uint64_t kMostBytes = std::uint64_t{2} << 30U;
  run_.attempt(seconds, std::min(kMostBytes, run_.memory_available() / 2),
               [&](const Run& run) { search(run); });
}

void JointCycleSearch::search(const Run& run) {
  const Slice whole = whole_model(plan_.model());
  if (choose_store(whole.network, run).kind != StoreKind::Paged) return;
  const SliceSpace opened = open_slice(whole, run, Outputs::Strip);
  const StateSpace& space = *opened.space;
  const StateSet must_settle = space.must_reach(space.steady_states());

  own_variables_.resize(plan_.model().size());
  for (const Variable v : space.network().variables) own_variables_.set(v);
  for (const Variable input : plan_.cut()) own_variables_.reset(input);
  const std::size_t bytes_per_basin = sizeof(Basin) + own_variables_.size() / 8 + 64;
  Reservation reservation(run_, kJointPurpose, plan_.size() * sizeof(std::vector<Basin>));
  std::vector<std::vector<Basin>> basins(plan_.size());
  std::vector<StateSet> by_rank;
  for (std::size_t slice = 0; slice < plan_.size(); ++slice) {
    (space.steady_states() & space.where(inputs_of_slice(plan_, slice))).for_each([&](const State& steady) {
      reservation.grow(bytes_per_basin);
      if (by_rank.size() == basins[slice].size()) by_rank.push_back(space.none());
      by_rank[basins[slice].size()] |= space.single(steady);
      basins[slice].push_back({steady & own_variables_, 0});
      return true;
    });
  }
  close_to_sole_ends(space, by_rank, must_settle);
  for (std::size_t slice = 0; slice < plan_.size(); ++slice) {
    const StateSet states = space.where(inputs_of_slice(plan_, slice));
    for (std::size_t rank = 0; rank < basins[slice].size(); ++rank)
      basins[slice][rank].size = opened.scaled(by_rank[rank].count_common(states));
  }
  basins_ = std::move(basins);
  reservation_ = std::move(reservation);
  found_ = true;
}

const Count& JointCycleSearch::found_size(const Attractor& steady) const {
  const std::vector<Basin>& basins = basins_[steady.slice];
  const auto before = [](const Basin& basin, const State& state) { return state_less(basin.steady, state); };
  return std::lower_bound(basins.begin(), basins.end(), steady.state & own_variables_, before)->size;
}

}  // namespace catchment
