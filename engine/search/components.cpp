// The decomposition into strongly connected components. A *part* is a union of components. Each part is
// trimmed of the states that no cycle of it reaches or that reach none, and then the first of these applies:
//
// 1. A small or thin part is searched state by state.
// 2. A part in which several variables are constant becomes a problem in a smaller space. Equal problems are
//    solved once, which is how millions of components are counted without meeting each.
// 3. A variable that switches only one way within the part is constant in each component, and splits it.
// 4. Forward-backward: a pivot's closures meet in its component, and leave three smaller parts.
//
// A space serves one thread, so 1 and 2 are the parallel tasks.

#include "engine/search/components.hpp"

#include <mutex>
#include <unordered_map>

#include "engine/base/hash.hpp"
#include "engine/base/random.hpp"
#include "engine/model/reduction.hpp"
#include "engine/search/explicit_cycles.hpp"
#include "engine/spaces/space_factory.hpp"

namespace catchment {
namespace {

struct CycleProblem {
  Subnetwork network;
  Expression part;
  std::size_t top;

  bool operator==(const CycleProblem& other) const {
    return top == other.top && part == other.part && network.variables == other.network.variables &&
           network.rules == other.network.rules && network.admissible == other.network.admissible;
  }
};

struct CycleProblemHash {
  std::size_t operator()(const CycleProblem& problem) const {
    std::uint64_t hash = mix(problem.part.hash(), SequenceHash()(problem.network.variables));
    for (const Expression& rule : problem.network.rules) hash = mix(hash, rule.hash());
    return hash;
  }
};

}  // namespace

/// Solves problems from any thread, and remembers them while half of the memory budget is free.
class CycleSolver {
 public:
  explicit CycleSolver(const Run& run) : run_(run), reservation_(run, "finding the cycles") {}
  std::shared_ptr<const CycleTally> solve(const CycleProblem& problem);

 private:
  Run run_;
  Reservation reservation_;
  std::mutex mutex_;
  std::unordered_map<CycleProblem, std::shared_ptr<const CycleTally>, CycleProblemHash> solved_;
};

namespace {

class Decomposition {
 public:
  Decomposition(const StateSpace& space, CycleSolver& solver, std::size_t top)
      : space_(space), run_(space.run()), solver_(solver), top_(top), tally_(run_, top) {}

  CycleTally of(const StateSet& states) && {
    const Expression admissible = space_.network().admissible.substitute(space_.bit_network().bit_of);
    const bool whole = states == StateSet(space_.store(), space_.store()->where(admissible));
    parts_.push_back({states - space_.steady_states(), whole, 0});
    while (!parts_.empty()) {
      run_.poll();
      Part part = std::move(parts_.back());
      parts_.pop_back();
      divide(std::move(part));
      if (tasks_.size() >= 4 * std::size_t{run_.threads()}) run_tasks();
    }
    run_tasks();
    tally_.sorted();
    return std::move(tally_);
  }

 private:
  struct Part {
    StateSet states;
    bool whole;  // It has every cycle of the subspace that it spans, so the subspace alone describes it.
    unsigned poor_pivots;  // How many pivots in a row had a component that was a tiny share of their part.
  };

  void divide(Part part) {
    constexpr unsigned kFewerVariables = 3;
    part.states = space_.trim(Direction::Forward, space_.can_stay_in(part.states), space_.none());
    if (part.states.empty()) return;
    if (suits_explicit_search(part)) return search_explicitly(part.states);
    const State varying = part.states.varying();
    if (varying.count() + kFewerVariables <= space_.bit_network().bits() && pose_problem(part, varying))
      return;
    if (const std::optional<Variable> v = one_way_variable(part.states, varying)) {
      for (const bool value : {false, true}) parts_.push_back({part.states.with(*v, value), part.whole, 0});
      return;
    }
    split_at_pivot(part);
  }

  bool suits_explicit_search(const Part& part) const {
    constexpr unsigned kMaxBits = 31;
    constexpr unsigned kSmallBits = 15;
    constexpr std::uint64_t kStatesWorthAPivot = 1U << 18U;
    constexpr std::uint64_t kBytesPerState = 40;
    const Tuning& tuning = run_.settings().tuning;
    const unsigned bits = space_.bit_network().bits();
    if (bits > kMaxBits) return false;
    const std::uint64_t size = part.states.count().saturated();
    const std::uint64_t numbers = std::uint64_t{1} << bits;
    if (size * kBytesPerState + numbers > run_.memory_available() / run_.threads()) return false;
    // The search scans bitmaps of the whole space, which a sparse part in a large one does not repay.
    const bool dense_enough = numbers <= 4096 * (size + 256);
    const bool small = size <= std::uint64_t{1} << (tuning.tile_bits != 0 ? tuning.tile_bits : kSmallBits);
    const bool thin = part.poor_pivots > 1 + size / kStatesWorthAPivot;
    return tuning.label_states.value_or(dense_enough && (small || thin));
  }

  void search_explicitly(const StateSet& part) {
    tasks_.emplace_back([this, states = std::make_shared<Bitmap>(part.to_bitmap())] {
      CycleTally found(run_, top_);
      tally_explicit_cycles(space_.bit_network(), Update::Asynchronous, *states, run_, found);
      const std::lock_guard lock(mutex_);
      tally_.add(found);
    });
  }

  /// Returns false if the part is too irregular to move to another space.
  bool pose_problem(const Part& part, const State& varying) {
    constexpr std::size_t kMaxGates = 50000;
    const std::optional<Expression> expression =
        part.whole ? Expression::constant(true) : part.states.to_expression(kMaxGates);
    if (!expression) return false;
    Restriction subspace(space_.network(), part.states.any(), varying);
    CycleProblem problem{std::move(subspace.network), expression->substitute(subspace.fixing), top_};
    tasks_.emplace_back([this, problem = std::move(problem), values = std::move(subspace.values)] {
      const std::shared_ptr<const CycleTally> found = solver_.solve(problem);
      const std::lock_guard lock(mutex_);
      tally_.add_subspace(*found, values);
    });
    return true;
  }

  /// Prefers the highest bit, whose variable has most influence and so simplifies most rules.
  std::optional<Variable> one_way_variable(const StateSet& part, const State& varying) const {
    const BitNetwork& network = space_.bit_network();
    for (unsigned bit = network.bits(); bit-- > 0;) {
      const Variable v = network.variables[bit];
      if (!varying[v]) continue;
      const StateSet unstable = StateSet(space_.store(), space_.store()->unstable(bit));
      const StateSet switching = part & unstable & part.flipped(v);
      if (switching.with(v, false).empty() || switching.with(v, true).empty()) return v;
    }
    return std::nullopt;
  }

  /// Picks a random member, since one at an extreme of the part would split it unevenly.
  State choose_pivot(StateSet part) {
    constexpr unsigned kRandomBits = 12;
    const BitNetwork& network = space_.bit_network();
    for (unsigned i = 0; i < std::min(kRandomBits, network.bits()); ++i) {
      StateSet half = part.with(network.variables[network.bits() - 1 - i], random_.below(2) == 0);
      if (!half.empty()) part = std::move(half);
    }
    return part.any();
  }

  void split_at_pivot(const Part& part) {
    const StateSet pivot = space_.single(choose_pivot(part.states));
    const StateSet forward = space_.forward_closure(pivot, part.states);
    const StateSet backward = space_.backward_closure(pivot, part.states);
    const StateSet component = forward & backward;
    const Count size = component.count();
    if (size > 1) {
      tally_.count(size);
      if (tally_.may_keep(size)) tally_.keep({{component.smallest(), component.varying(), size}});
    }
    const unsigned poor_pivots = (size << 5U) < part.states.count() ? part.poor_pivots + 1 : 0;
    for (const StateSet& rest :
         {part.states - forward - backward, forward - component, backward - component}) {
      if (!rest.empty()) parts_.push_back({rest, false, poor_pivots});
    }
  }

  void run_tasks() {
    run_.parallel_for(tasks_.size(), [&](std::size_t task) { tasks_[task](); });
    tasks_.clear();
  }

  const StateSpace& space_;
  const Run& run_;
  CycleSolver& solver_;
  std::size_t top_;
  Random random_{1};
  std::vector<Part> parts_;
  std::vector<std::function<void()>> tasks_;
  std::mutex mutex_;
  CycleTally tally_;
};

}  // namespace

std::shared_ptr<const CycleTally> CycleSolver::solve(const CycleProblem& problem) {
  {
    const std::lock_guard lock(mutex_);
    if (const auto known = solved_.find(problem); known != solved_.end()) return known->second;
  }
  const std::unique_ptr<StateSpace> space = make_space(problem.network, run_);
  auto tally = std::make_shared<const CycleTally>(
      Decomposition(*space, *this, problem.top).of(space->where(problem.part)));
  std::size_t bytes = sizeof(CycleProblem) + sizeof(CycleTally) + problem.part.gates().size_bytes();
  for (const Expression& rule : problem.network.rules) bytes += 48 + rule.gates().size_bytes();
  const std::lock_guard lock(mutex_);
  if (run_.memory_available() < run_.memory_budget() / 2) {
    solved_.clear();
    reservation_.shrink(reservation_.bytes());
  } else if (solved_.emplace(problem, tally).second) {
    reservation_.grow(bytes);
  }
  return tally;
}

CycleFinder::CycleFinder(const Run& run) : solver_(std::make_unique<CycleSolver>(run)) {}
CycleFinder::~CycleFinder() = default;

CycleTally CycleFinder::tally(const StateSpace& space, std::size_t top) const {
  if (space.network().update == Update::Mixed) {
    // Each mixed closure costs as much as the whole search.
    CycleTally tally(space.run(), top);
    tally_explicit_cycles(space.bit_network(), Update::Mixed, space.all().to_bitmap(), space.run(), tally);
    return tally;
  }
  return Decomposition(space, *solver_, top).of(space.all());
}

std::vector<Flip> component_exits(const Subnetwork& network, const ComponentSummary& component,
                                  const Run& run) {
  const Restriction subspace(network, component.smallest, component.varying);
  const std::unique_ptr<StateSpace> space = make_space(subspace.network, run);
  const StateSet pivot = space->single(component.smallest);
  const StateSet states = space->backward_closure(pivot, space->forward_closure(pivot));
  const std::vector<Flip> within = space->flips(states, space->all() - states);
  std::vector<Flip> exits;
  auto next = within.begin();
  for (std::size_t i = 0; i < network.variables.size(); ++i) {
    const Variable v = network.variables[i];
    for (; next != within.end() && next->variable == v; ++next) exits.push_back(*next);
    if (component.varying[v]) continue;
    const bool to = !component.smallest[v];
    const Expression rule = network.rules[i].substitute(subspace.fixing);
    const Count transitions = states.count_common(space->where(to ? rule : !rule));
    if (!transitions.is_zero()) exits.push_back({v, to, transitions});
  }
  return exits;
}

}  // namespace catchment
