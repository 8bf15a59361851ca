// Where a Markov chain ends, for all sinks at once. Each start node gets a mass of 1, and mass is passed on
// to the successors, component by component in topological order. Passing on any amount, even a negative one,
// leaves the answer unchanged, and what stays behind can change it by no more than its own size. So the
// amounts may come from a solver that is not trusted (BiCGSTAB on Gauss-Seidel sweeps, for a component with
// cycles), while the error is proven: the mass left behind, and a running bound on the rounding.
#include "graph/probabilities/absorption.hpp"

#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "engine/base/random.hpp"
#include "engine/explicit/component_search.hpp"

namespace catchment {
namespace {

class ChainMarks : public NodeMarks {
 public:
  ChainMarks(const AbsorbingChain& chain, const Run& run) : NodeMarks(run, chain.nodes()), chain_(chain) {
    for (std::uint32_t sink = 0; sink < chain.sinks; ++sink) leave(sink);
  }
  std::uint32_t start(std::uint32_t node) const { return chain_.first[node]; }
  bool descend(std::uint32_t node, std::uint32_t& cursor, std::uint32_t& low, std::uint32_t& next) const {
    while (cursor < chain_.first[node + 1]) {
      if (meet(next = chain_.targets[cursor++], low)) return true;
    }
    return false;
  }

 private:
  const AbsorbingChain& chain_;
};

using Masses = std::vector<double>;

double total_size(const Masses& masses) {
  return std::accumulate(masses.begin(), masses.end(), 0.0,
                         [](double sum, double m) { return sum + std::abs(m); });
}

double dot_product(const Masses& a, const Masses& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(Masses& sum, double factor, const Masses& term) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

// The transitions within one component, with its nodes numbered from 0.
class ComponentSolver {
 public:
  // `place` gives each member's number, and is no smaller than `members.size()` for their other successors.
  ComponentSolver(const AbsorbingChain& chain, std::span<const std::uint32_t> members,
                  std::span<const std::uint32_t> place, const Run& run)
      : run_(run), reservation_(run, AbsorbingChain::kPurpose) {
    constexpr std::size_t kBytesPerNode = 13 * sizeof(double);
    std::size_t transitions = 0;
    for (const std::uint32_t node : members) transitions += chain.successors(node).size();
    reservation_.grow(members.size() * kBytesPerNode + transitions * sizeof(std::uint32_t));
    targets_.reserve(transitions);
    ends_.reserve(members.size());
    chance_.reserve(members.size());
    for (const std::uint32_t node : members) {
      for (const std::uint32_t next : chain.successors(node)) {
        if (const std::uint32_t to = place[next]; to < members.size()) targets_.push_back(to);
      }
      ends_.push_back(static_cast<std::uint32_t>(targets_.size()));
      chance_.push_back(1.0 / static_cast<double>(chain.successors(node).size()));
    }
    constexpr std::size_t kPatience = std::size_t{1} << 31U;
    steps_left_ = std::clamp<std::size_t>(kPatience / transitions, 500, 1000 * members.size());
  }

  bool has_time() const { return steps_left_ > 0; }

  // How much each node should pass on, so that at most `goal` of `mass` stays behind, if that can be had.
  Masses amounts(Masses mass, double goal) {
    const std::size_t size = mass.size();
    Masses solution(size);
    Masses best = mass;
    Masses direction = mass;
    Masses shadow(size);
    Masses along(size);
    Masses across(size);
    for (double& entry : shadow) entry = 0.5 + static_cast<double>(random_.below(1U << 20U)) * 0x1p-20;
    double least = total_size(mass);
    double rho = dot_product(shadow, mass);
    const auto keep_if_best = [&] {
      const double left = total_size(mass);
      if (left < least) {
        least = left;
        best = solution;
        add_multiple(best, 1, mass);
      }
      return left > goal && std::isfinite(left);
    };
    while (steps_left_ > 0) {
      --steps_left_;
      removed_by_sweep(direction, along);
      const double alpha = rho / dot_product(shadow, along);
      add_multiple(solution, alpha, direction);
      add_multiple(mass, -alpha, along);
      if (!keep_if_best()) break;
      removed_by_sweep(mass, across);
      const double omega = dot_product(across, mass) / dot_product(across, across);
      add_multiple(solution, omega, mass);
      add_multiple(mass, -omega, across);
      if (!keep_if_best()) break;
      const double next_rho = dot_product(shadow, mass);
      const double beta = next_rho / rho * alpha / omega;
      rho = next_rho;
      for (std::size_t i = 0; i < size; ++i)
        direction[i] = mass[i] + beta * (direction[i] - omega * along[i]);
    }
    sweep(best, &solution);
    return solution;
  }

 private:
  // Each node in turn passes on all that it has.
  void sweep(Masses& mass, Masses* passed) const {
    Poller poller(run_);
    for (std::uint32_t node = 0, at = 0; node < mass.size(); ++node) {
      poller.step();
      if (passed != nullptr) (*passed)[node] = mass[node];
      const double part = std::exchange(mass[node], 0) * chance_[node];
      for (; at < ends_[node]; ++at) mass[targets_[at]] += part;
    }
  }

  void removed_by_sweep(const Masses& mass, Masses& removed) const {
    run_.poll();
    sweep(removed = mass, nullptr);
    for (std::size_t i = 0; i < mass.size(); ++i) removed[i] = mass[i] - removed[i];
  }

  const Run& run_;
  Reservation reservation_;
  std::vector<std::uint32_t> ends_;
  std::vector<std::uint32_t> targets_;
  Masses chance_;
  std::size_t steps_left_;
  Random random_{1};
};

class MassFlow {
 public:
  MassFlow(const AbsorbingChain& chain, const Run& run)
      : chain_(chain),
        run_(run),
        poller_(run),
        mass_(run, AbsorbingChain::kPurpose, chain.nodes()),
        place_(run, AbsorbingChain::kPurpose, chain.nodes(), UINT32_MAX) {
    std::fill_n(mass_.items().begin() + chain.sinks, chain.starts, 1);
  }

  // All that flows into the component must have arrived.
  void drain(std::span<const std::uint32_t> members) {
    if (members.size() == 1) return pass_on(members.front(), mass_[members.front()]);
    for (std::uint32_t i = 0; i < members.size(); ++i) place_[members[i]] = i;
    ComponentSolver solver(chain_, members, place_.items(), run_);
    // A path may cross a great many small components, but only a few large ones.
    const double tolerance = members.size() < 4096 ? 1e-15 : 1e-12;
    Masses left = masses_of(members);
    const double goal = tolerance * total_size(left);
    for (int round = 0; round < 50 && total_size(left) > goal && solver.has_time(); ++round) {
      const double reachable = std::max(goal / 2, 1e-13 * total_size(left));
      const Masses amounts = solver.amounts(std::move(left), reachable);
      for (std::size_t i = 0; i < members.size(); ++i) pass_on(members[i], amounts[i]);
      left = masses_of(members);
    }
    for (const std::uint32_t node : members) place_[node] = UINT32_MAX;
  }

  Absorption result() const {
    long double error = rounded_ * std::numeric_limits<long double>::epsilon();
    for (const long double left : mass_.items().subspan(chain_.sinks)) error += std::abs(left);
    Absorption found{{}, static_cast<double>(error / chain_.starts)};
    for (const long double arrived : mass_.items().first(chain_.sinks))
      found.probabilities.push_back(std::clamp(static_cast<double>(arrived / chain_.starts), 0.0, 1.0));
    return found;
  }

 private:
  Masses masses_of(std::span<const std::uint32_t> members) const {
    Masses masses(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) masses[i] = static_cast<double>(mass_[members[i]]);
    return masses;
  }

  void pass_on(std::uint32_t node, long double amount) {
    poller_.step();
    const auto successors = chain_.successors(node);
    const long double part = amount / static_cast<long double>(successors.size());
    long double results = std::abs(amount) + std::abs(mass_[node] -= amount);
    for (const std::uint32_t next : successors) results += std::abs(mass_[next] += part);
    rounded_ += results;
  }

  const AbsorbingChain& chain_;
  const Run& run_;
  Poller poller_;
  ReservedVector<long double> mass_;
  ReservedVector<std::uint32_t> place_;
  long double rounded_ = 0;  // The sum of the sizes of all results that were rounded.
};

}  // namespace

Absorption absorb(const AbsorbingChain& chain, const Run& run) {
  ReservedVector<std::uint32_t> members(run, AbsorbingChain::kPurpose);
  ReservedVector<std::uint32_t> begins(run, AbsorbingChain::kPurpose, 1);
  {
    ChainMarks marks(chain, run);
    ComponentSearch search(marks, run);
    for (std::uint32_t node = chain.sinks; node < chain.nodes(); ++node) {
      search.explore(node, [&](std::span<const std::uint32_t> component) {
        for (const std::uint32_t member : component) members.push_back(member);
        begins.push_back(static_cast<std::uint32_t>(members.size()));
      });
    }
  }
  MassFlow flow(chain, run);
  for (std::size_t i = begins.size() - 1; i-- > 0;)
    flow.drain(members.items().subspan(begins[i], begins[i + 1] - begins[i]));
  return flow.result();
}

}  // namespace catchment
