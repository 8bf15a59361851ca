// The variables with most influence on others get the highest bits, since whole tiles then share a fate. For
// the paged store that order is only the start: the number of distinct pages at a level grows exponentially
// with the regulations that cross it, so each variable is then moved to where the crossings cost least.
#include "engine/sets/variable_order.hpp"

#include <algorithm>
#include <bit>

#include <cmath>
#include <numeric>

#include "engine/base/random.hpp"

namespace catchment {
namespace {

// Variables are positions in the subnetwork here.
using Order = std::vector<Variable>;
using Regulators = std::vector<std::vector<Variable>>;

Regulators regulators_by_position(const Subnetwork& network) {
  Regulators regulators(network.variables.size());
  for (std::size_t i = 0; i < regulators.size(); ++i) {
    for_each_read(network.rules[i], [&](Variable v) { regulators[i].push_back(network.position(v)); });
    std::sort(regulators[i].begin(), regulators[i].end());
  }
  return regulators;
}

Order by_height(const std::vector<double>& height) {
  Order order = identity_substitution(height.size());
  std::stable_sort(order.begin(), order.end(), [&](Variable a, Variable b) { return height[a] < height[b]; });
  return order;
}

// PageRank on the reversed regulatory graph.
std::vector<double> influence(const Regulators& regulators) {
  constexpr double kDamping = 0.85;
  std::vector<double> rank(regulators.size(), 1);
  for (int round = 0; round < 20; ++round) {
    std::vector<double> next(rank.size(), 1 - kDamping);
    for (std::size_t i = 0; i < rank.size(); ++i) {
      for (const Variable regulator : regulators[i])
        next[regulator] += kDamping * rank[i] / static_cast<double>(regulators[i].size());
    }
    rank.swap(next);
  }
  return rank;
}

// For each variable, the share of a sample of 64 * `words` states in which it is stable.
std::vector<double> stability(const Subnetwork& network, int words) {
  Random random(1);
  std::vector<double> share(network.variables.size(), 1);
  std::vector<std::uint64_t> values(network.model_size);
  for (int word = 0; word < words; ++word) {
    for (const Variable v : network.variables) values[v] = random.next();
    for (std::size_t i = 0; i < share.size(); ++i) {
      share[i] -=
          std::popcount(network.rules[i].evaluate(values) ^ values[network.variables[i]]) / (64.0 * words);
    }
  }
  return share;
}

class Sifter {
 public:
  explicit Sifter(const Regulators& regulators) : regulators_(regulators), place_(regulators.size()) {}

  // Returns whether any variable moved.
  bool sift(Order& order) {
    bool moved = false;
    std::vector<double> total(order.size());
    for (const Variable v : Order(order)) {
      // A cut's cost depends only on which variables are below it, so two orders give that of every place.
      const auto old = std::find(order.begin(), order.end(), v) - order.begin();
      std::rotate(order.begin() + old, order.begin() + old + 1, order.end());
      cut_costs(order, with_it_above_);
      std::rotate(order.begin(), order.end() - 1, order.end());
      cut_costs(order, with_it_below_);
      for (std::size_t at = 1; at < order.size(); ++at)
        total[at] = total[at - 1] + with_it_above_[at] - with_it_below_[at];
      auto best = std::min_element(total.begin(), total.end()) - total.begin();
      if (total[best] > total[old] - 1e-9) best = old;
      std::rotate(order.begin(), order.begin() + 1, order.begin() + best + 1);
      moved |= best != old;
    }
    return moved;
  }

  unsigned widest_cut(const Order& order) {
    count_crossings(order);
    return *std::max_element(crossings_.begin(), crossings_.end());
  }

 private:
  // For each k, how often a variable reads, or is read, across the cut above the k lowest variables.
  void count_crossings(const Order& order) {
    for (Variable at = 0; at < order.size(); ++at) place_[order[at]] = at;
    lowest_reader_ = highest_reader_ = place_;
    crossings_.assign(order.size() + 1, 0);
    const auto add_span = [&](Variable low, Variable high) {
      ++crossings_[low + 1];
      --crossings_[high + 1];
    };
    for (std::size_t v = 0; v < order.size(); ++v) {
      Variable lowest = place_[v];
      Variable highest = place_[v];
      for (const Variable regulator : regulators_[v]) {
        lowest = std::min(lowest, place_[regulator]);
        highest = std::max(highest, place_[regulator]);
        lowest_reader_[regulator] = std::min(lowest_reader_[regulator], place_[v]);
        highest_reader_[regulator] = std::max(highest_reader_[regulator], place_[v]);
      }
      add_span(lowest, highest);
    }
    for (std::size_t v = 0; v < order.size(); ++v) add_span(lowest_reader_[v], highest_reader_[v]);
    std::partial_sum(crossings_.begin(), crossings_.end(), crossings_.begin());
  }

  // For each cut, an estimate of the pages that it needs.
  void cut_costs(const Order& order, std::vector<double>& costs) {
    count_crossings(order);
    costs.resize(order.size());
    for (std::size_t k = 0; k < costs.size(); ++k)
      costs[k] = pages_by_crossings_[crossings_[k]] * weight_by_cut_[k];
  }

  static std::vector<double> powers(double base, std::size_t count) {
    std::vector<double> table(count, 1);
    for (std::size_t i = 1; i < count; ++i) table[i] = std::min(table[i - 1] * base, 1e200);
    return table;
  }

  const Regulators& regulators_;
  // Each crossing adds an eighth to the pages, and the low levels, which are visited most, weigh most. Both
  // figures are fitted to published models, whose times change little near them.
  std::vector<double> pages_by_crossings_ = powers(1.12, 2 * regulators_.size() + 1);
  std::vector<double> weight_by_cut_ = powers(0.94, regulators_.size());
  std::vector<int> crossings_;
  Order place_;
  Order lowest_reader_;
  Order highest_reader_;
  std::vector<double> with_it_above_;
  std::vector<double> with_it_below_;
};

Order order_positions(const Subnetwork& network, bool paged) {
  const int most_passes = paged && network.variables.size() <= 2000 ? 4 : 0;  // A pass is quadratic.
  // The frequent steps of a thin path must stay within a tile.
  if (has_thin_paths(network)) return by_height(stability(network, 256));
  Regulators regulators = regulators_by_position(network);
  std::vector<double> height = influence(regulators);
  for (const auto& [before, after] : neighbours_in_wide_rules(network)) {
    regulators[after].push_back(before);
    // Sifting moves one variable at a time, so those of equal influence must start side by side.
    if (std::abs(height[after] - height[before]) < 1e-6) height[after] = height[before] + 1e-10;
  }
  Order order = by_height(height);
  Sifter sifter(regulators);
  for (int pass = 0; pass < most_passes && sifter.sift(order);) ++pass;
  return order;
}

}  // namespace

std::vector<std::pair<Variable, Variable>> neighbours_in_wide_rules(const Subnetwork& network) {
  std::vector<std::pair<Variable, Variable>> pairs;
  std::vector<Variable> reads;
  for (const Expression& rule : network.rules) {
    if (rule.gates().size() <= kWideRule) continue;
    reads.clear();
    for_each_read(rule, [&](Variable v) { reads.push_back(network.position(v)); });
    for (std::size_t i = 1; reads.size() > kWideRule && i < reads.size(); ++i)
      pairs.emplace_back(reads[i - 1], reads[i]);
  }
  return pairs;
}

bool has_thin_paths(const Subnetwork& network) {
  const auto size = static_cast<double>(network.variables.size());
  if (size < 16 || size > 40) return false;
  const std::vector<double> sample = stability(network, 1);
  return size - std::accumulate(sample.begin(), sample.end(), 0.0) < 1.5;
}

std::vector<Variable> order_variables(const Subnetwork& network, bool paged) {
  constexpr std::size_t kFitsOneTile = 12;
  if (network.variables.size() <= kFitsOneTile) return network.variables;
  Order order = order_positions(network, paged);
  for (Variable& position : order) position = network.variables[position];
  return order;
}

double entanglement(const Subnetwork& network) {
  const Regulators regulators = regulators_by_position(network);
  return Sifter(regulators).widest_cut(order_positions(network, true)) /
         (2.0 * static_cast<double>(regulators.size()));
}

}  // namespace catchment
