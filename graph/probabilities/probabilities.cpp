// A first pass over the slices counts the start states in each commitment set. That settles the strong
// basins, and tells which method suits the rest. A second pass, over the slices with undecided start states,
// solves them or walks from them. Walk i starts in the i-th of equal parts of those states, laid out by input
// combination, and has its own seed, so that no result depends on the threads.
#include "graph/probabilities/probabilities.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <mutex>

#include "engine/base/errors.hpp"
#include "engine/base/hash.hpp"
#include "engine/base/random.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/probabilities/binomial_interval.hpp"
#include "graph/probabilities/undecided_states.hpp"

namespace catchment {
namespace {

struct SliceStarts {
  std::vector<Diagram::Set> sets;
  Count undecided;
  double chain_states = 0;
  double chain_transitions = 0;
  std::vector<double> solved;  // The undecided start states' chance of each attractor.
};

// Of the start states of an attractor or phenotype.
struct FateTally {
  Count decided;   // In one of its strong basins.
  Count certain;   // Able to reach nothing else.
  Count possible;  // Able to reach it.
  double solved = 0;
  double estimated = 0;
  std::uint64_t hits = 0;
};

class ProbabilitySolver {
 public:
  ProbabilitySolver(const Model& model, const Run& run, const ProbabilityOptions& options)
      : run_(run),
        options_(options),
        plan_(
            plan_analysis(model, run, options.init ? std::vector{*options.init} : std::vector<Expression>())),
        slices_(plan_->size()),
        result_{options} {}

  Probabilities solve() && {
    result_.analysis = analyze(*plan_, run_, {.cycle_free = false, .markers = options_.markers},
                               [&](std::size_t index, const Slice& slice, SliceSolution& solution) {
                                 UndecidedStates states(slice, solution, run_);
                                 survey(slices_[index], states);
                               });
    count_starts();
    hits_.resize(result_.analysis.attractors.size());
    estimates_.resize(hits_.size());
    result_.sampled = !result_.undecided.is_zero() && !solve_chains();
    if (result_.sampled) sample();
    result_.attractors = chances(identity_substitution(hits_.size()), hits_.size());
    if (const auto& phenotypes = result_.analysis.phenotypes)
      result_.phenotypes = chances(phenotype_of_attractors(*phenotypes), phenotypes->list.size());
    return std::move(result_);
  }

 private:
  void survey(SliceStarts& slice, UndecidedStates& states) const {
    slice = {states.start_sets()};
    for (const Diagram::Set& set : slice.sets) {
      if (set.members.size() > 1) slice.undecided += set.size;
    }
    if (options_.method != ProbabilityMethod::Sampled)
      std::tie(slice.chain_states, slice.chain_transitions) = states.chain_size();
  }

  void count_starts() {
    copies_ = attractors_by_combination(result_.analysis);
    for (std::size_t i = 0; i < copies_.size(); ++i) {
      CombinationAttractors& copy = copies_[i];
      copy.attractors = copy.by_rank();
      const SliceStarts& slice = slices_[copy.slice];
      for (const Diagram::Set& set : slice.sets) result_.starts += set.size;
      result_.undecided += slice.undecided;
      if (!slice.undecided.is_zero() && (i == 0 || copies_[i - 1].slice != copy.slice))
        first_open_copies_.push_back(i);
    }
    if (result_.starts.is_zero()) {
      throw InputError(fmt::format(
          "{} holds in none of the model's states, so there is no start; check it against {} and {}",
          mention(result_.analysis.states.is_zero() ? "from" : "init"), mention("set"), mention("mutate")));
    }
  }

  // Calls `body` for each `wanted` slice with undecided start states, with the index of its first copy.
  template <typename Wanted, typename Body>
  void revisit(Wanted wanted, Body body) const {
    run_.for_each_unit(first_open_copies_.size(), kSliceUnit, [&](std::size_t i) {
      const std::size_t copy = first_open_copies_[i];
      if (!wanted(copy)) return;
      const Slice slice = plan_->slice(copies_[copy].slice);
      SliceSolution solution(slice, run_);
      UndecidedStates states(slice, solution, run_);
      body(copy, states);
    });
  }

  bool chains_fit() const {
    constexpr double kBytesPerState = 160;
    constexpr double kBytesPerTransition = 12;
    double states = 0;
    double transitions = 0;
    double bytes = 0;
    for (const SliceStarts& slice : slices_) {
      states += slice.chain_states;
      transitions += slice.chain_transitions;
      bytes = std::max(bytes,
                       kBytesPerState * slice.chain_states + kBytesPerTransition * slice.chain_transitions);
    }
    const bool fits = bytes <= 0.8 * static_cast<double>(run_.memory_budget());
    // Under mixed update a state has far more than the usual dozen transitions.
    const double size = std::max(states, transitions / 16);
    if (options_.method == ProbabilityMethod::Auto) return fits && size <= options_.most_exact_states;
    if (!fits) refuse_for_memory(run_, AbsorbingChain::kPurpose, bytes);
    return true;
  }

  bool solve_chains() {
    if (options_.method == ProbabilityMethod::Sampled || !chains_fit()) return false;
    try {
      revisit([](std::size_t) { return true; },
              [&](std::size_t copy, UndecidedStates& states) {
                Absorption absorption = absorb(states.chain(), run_);
                // The other half is for the rounding of the sums over slices.
                if (!(absorption.error <= kProbabilityBound / 2)) {
                  throw LimitError(
                      fmt::format("the undecided states are left too slowly to prove a bound of {:g}; use {}",
                                  kProbabilityBound, mention("method", "sampled")));
                }
                slices_[copies_[copy].slice].solved = std::move(absorption.probabilities);
              });
    } catch (const LimitError&) {
      if (options_.method == ProbabilityMethod::Exact) throw;
      run_.poll();
      return false;
    }
    return true;
  }

  // What a walk's random numbers are for: to place it in an input combination, or to take it.
  enum class Draw { Placing = 0, Walking = 1 };
  Random random_for(std::uint64_t walk, Draw draw) const {
    return Random(mix(mix(options_.seed, static_cast<std::uint64_t>(draw)), Random(walk).next()));
  }

  // The first walk of each copy, and then the number of walks.
  std::vector<std::uint64_t> share_walks() const {
    std::vector<std::uint64_t> first{0};
    Count before;
    for (const CombinationAttractors& copy : copies_) {
      before += slices_[copy.slice].undecided;
      const double edge = before == result_.undecided ? 1 : before.share_of(result_.undecided);
      const double position = edge * static_cast<double>(options_.walks);
      const auto split = static_cast<std::uint64_t>(position);
      Random random = random_for(split, Draw::Placing);
      const std::uint64_t end = split + (random_fraction(random) < position - std::floor(position) ? 1 : 0);
      first.push_back(std::clamp(end, first.back(), options_.walks));
    }
    return first;
  }

  void sample() {
    constexpr std::uint64_t kWalksPerTask = 256;
    const std::vector<std::uint64_t> first = share_walks();
    const auto end_of = [&](std::size_t copy) {
      return first[copy + plan_->combinations(copies_[copy].slice)];
    };
    std::mutex mutex;
    revisit(
        [&](std::size_t copy) { return first[copy] < end_of(copy); },
        [&](std::size_t copy, UndecidedStates& states) {
          states.prepare_walks();
          const std::uint64_t end = end_of(copy);
          run_.parallel_for((end - first[copy] + kWalksPerTask - 1) / kWalksPerTask, [&](std::size_t task) {
            Walker walker = states.walker();
            IndexList ends;
            for (std::uint64_t walk = first[copy] + task * kWalksPerTask;
                 walk < end && ends.size() < kWalksPerTask; ++walk) {
              Random random = random_for(walk, Draw::Walking);
              const auto owner = std::upper_bound(first.begin(), first.end(), walk) - first.begin() - 1;
              ends.push_back(copies_[owner].attractors[states.walk(walker, random)]);
            }
            const std::lock_guard lock(mutex);
            for (const std::uint32_t attractor : ends) ++hits_[attractor];
          });
        });
    weigh_hits(first);
  }

  // If each combination had walks, they stand for exactly its states, so a fate certain there stays certain.
  void weigh_hits(const std::vector<std::uint64_t>& first) {
    bool all_visited = true;
    for (std::size_t i = 0; i < copies_.size(); ++i)
      all_visited = all_visited && (first[i] < first[i + 1] || slices_[copies_[i].slice].undecided.is_zero());
    for (std::size_t i = 0; i < copies_.size(); ++i) {
      const Count& states = all_visited ? slices_[copies_[i].slice].undecided : result_.undecided;
      const std::uint64_t walks = all_visited ? first[i + 1] - first[i] : options_.walks;
      for (const std::uint32_t attractor : copies_[i].attractors) {
        estimates_[attractor] = (states * hits_[attractor]).share_of(result_.starts * walks);
      }
    }
  }

  std::vector<FateTally> tally(const IndexList& fate_of, std::size_t count) const {
    std::vector<FateTally> tallies(count);
    for (const auto& [index, attractors] : copies_) {
      run_.poll();
      const SliceStarts& slice = slices_[index];
      IndexList fates;
      for (const std::uint32_t attractor : attractors) {
        FateTally& fate = tallies[fates.emplace_back(fate_of[attractor])];
        fate.hits += hits_[attractor];
        fate.estimated += estimates_[attractor];
        if (!slice.solved.empty())
          fate.solved += slice.solved[fates.size() - 1] * slice.undecided.share_of(result_.starts);
      }
      for (const Diagram::Set& set : slice.sets) {
        const IndexList reached = renamed_list(set.members, fates);
        for (const std::uint32_t fate : reached) tallies[fate].possible += set.size;
        if (reached.size() == 1) tallies[reached.front()].certain += set.size;
        if (set.members.size() == 1) tallies[reached.front()].decided += set.size;
      }
    }
    return tallies;
  }

  Chance chance_of(const FateTally& fate) {
    const double decided = fate.decided.share_of(result_.starts);
    const double least = fate.certain.share_of(result_.starts);
    const double most = std::max(least, fate.possible.share_of(result_.starts));
    if (!result_.sampled) return {std::clamp(decided + fate.solved, least, most), kProbabilityBound};
    const double undecided = result_.undecided.share_of(result_.starts);
    const double estimate = std::min(1.0, decided + fate.estimated);
    const auto [at, added] = intervals_.try_emplace(fate.hits);
    if (added) at->second = binomial_interval(fate.hits, options_.walks);
    const double low = std::clamp(decided + undecided * at->second.first, least, most);
    const double high = std::clamp(decided + undecided * at->second.second, least, most);
    return {estimate, std::max({estimate - low, high - estimate, kProbabilityBound})};
  }

  std::vector<Chance> chances(const IndexList& fate_of, std::size_t count) {
    std::vector<Chance> found;
    for (const FateTally& fate : tally(fate_of, count)) found.push_back(chance_of(fate));
    return found;
  }

  const Run& run_;
  const ProbabilityOptions& options_;
  std::unique_ptr<SlicePlan> plan_;
  std::vector<SliceStarts> slices_;
  std::vector<CombinationAttractors> copies_;  // With their attractors by rank.
  std::vector<std::size_t> first_open_copies_;
  std::vector<std::uint64_t> hits_;
  std::vector<double> estimates_;
  std::map<std::uint64_t, std::pair<double, double>> intervals_;
  Probabilities result_;
};

}  // namespace

Probabilities find_probabilities(const Model& model, const Run& run, const ProbabilityOptions& options) {
  constexpr std::uint64_t kMostWalks = 1'000'000'000'000;
  if (options.walks == 0 || options.walks > kMostWalks)
    throw InputError(fmt::format("{}: {} is not from 1 to {}", mention("walks"), options.walks, kMostWalks));
  return ProbabilitySolver(model, run, options).solve();
}

}  // namespace catchment
