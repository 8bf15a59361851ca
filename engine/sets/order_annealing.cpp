// Simulated annealing on a cost like the one that variable_order.cpp sifts by. A net is a variable with its
// regulators, or with its readers. A cut of the order costs a factor more for each net that crosses it, and
// more if the regulation runs upward, since closures are quicker where regulators lie above their targets.
// A move lifts out a short block of variables, prices every place for it in one pass, and puts it back at a
// random place whose cost is within a margin of the present one. The margin shrinks as the search goes on.
#include "engine/sets/order_annealing.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/base/random.hpp"
#include "engine/run/poller.hpp"
#include "engine/sets/variable_order.hpp"

namespace catchment {
namespace {

constexpr int kLongestBlock = 8;

// The weights of a crossing by its direction, and what each unit of weight multiplies the pages by. They are
// fitted to published models, whose times change little near them.
constexpr int kDownward = 3;
constexpr int kUpward = 5;
constexpr int kInputUpward = 9;
constexpr double kGrowthPerWeight = 1.029;

// Variables are positions in the subnetwork here. Cut k lies above the k lowest variables.
class OrderAnnealer {
 public:
  OrderAnnealer(const Subnetwork& network, const std::vector<Variable>& order)
      : size_(static_cast<int>(order.size())), nets_of_(size_), place_(size_), crossings_(size_ + 1) {
    for (const Variable v : order) order_.push_back(static_cast<int>(network.position(v)));
    for (int at = 0; at < size_; ++at) place_[order_[at]] = at;
    add_nets(network);
    // The low levels are visited most, but in a long order the high ones must still count.
    const double decay = std::max(0.975, 1 - 3.0 / size_);
    for (int cut = 0; cut < size_; ++cut) weight_.push_back(weight_.back() * decay);
    for (std::size_t i = 0; i < kInputUpward * nets_.size(); ++i)
      pages_.push_back(std::min(pages_.back() * kGrowthPerWeight, 1e200));
  }

  const std::vector<int>& order() const { return order_; }

  void move(double margin, Random& random) {
    const int length = random.below(3) != 0 ? 1 : 1 + static_cast<int>(random.below(kLongestBlock));
    const int places = size_ - length + 1;
    const auto from = static_cast<int>(random.below(places));
    lift(from, length);
    price_places(length);
    const double limit = costs_[from] * (1 + margin);
    affordable_.clear();
    for (int to = 0; to < places; ++to) {
      if (costs_[to] <= limit) affordable_.push_back(to);
    }
    const int to = affordable_[random.below(affordable_.size())];
    if (to != from) put_back(from, length, to);
  }

 private:
  // A net crosses each cut that has one of `lower` below it and one of `upper` above it.
  struct Net {
    std::vector<int> lower;
    std::vector<int> upper;
    int weight;
  };
  // The lowest of `lower` and the highest of `upper`, within the lifted block and among the other variables.
  struct Span {
    int block_low;
    int block_high;
    int low;
    int high;
    int weight;
  };

  void add_nets(const Subnetwork& network) {
    std::vector<std::vector<int>> regulators(size_);
    std::vector<std::vector<int>> readers(size_);
    for (int v = 0; v < size_; ++v) {
      for (const Variable read : network.rules[v].support()) {
        const auto regulator = static_cast<int>(network.position(read));
        if (regulator == v) continue;
        regulators[v].push_back(regulator);
        readers[regulator].push_back(v);
      }
    }
    for (int v = 0; v < size_; ++v) {
      add_net({readers[v], {v}, kDownward});
      add_net({{v}, readers[v], regulators[v].empty() ? kInputUpward : kUpward});
      add_net({regulators[v], {v}, kUpward});
      add_net({{v}, regulators[v], kDownward});
    }
    for (const auto& [before, after] : neighbours_in_wide_rules(network)) {
      const std::vector<int> pair{static_cast<int>(before), static_cast<int>(after)};
      add_net({{pair[0]}, {pair[1]}, kInputUpward});
      add_net({{pair[1]}, {pair[0]}, kInputUpward});
    }
    last_lift_.resize(nets_.size());
  }

  void add_net(Net net) {
    if (net.lower.empty() || net.upper.empty()) return;
    int low = size_;
    int high = -1;
    for (const int v : net.lower) {
      low = std::min(low, place_[v]);
      nets_of_[v].push_back(nets_.size());
    }
    for (const int v : net.upper) {
      high = std::max(high, place_[v]);
      nets_of_[v].push_back(nets_.size());
    }
    for (int cut = low + 1; cut <= high; ++cut) crossings_[cut] += net.weight;
    nets_.push_back(std::move(net));
  }

  void add_steps(int first, int end, int weight) {
    if (first >= end) return;
    steps_[first] += weight;
    steps_[end] -= weight;
  }

  void lift_net(const Net& net, int from, int length) {
    Span span{length, -1, size_ - length, -1, net.weight};
    const auto in_block = [&](int at) { return at >= from && at < from + length; };
    const auto without_block = [&](int at) { return at < from ? at : at - length; };
    int lowest = size_;
    int highest = -1;
    for (const int v : net.lower) {
      const int at = place_[v];
      lowest = std::min(lowest, at);
      span.block_low = std::min(span.block_low, in_block(at) ? at - from : length);
      span.low = std::min(span.low, in_block(at) ? size_ : without_block(at));
    }
    for (const int v : net.upper) {
      const int at = place_[v];
      highest = std::max(highest, at);
      span.block_high = std::max(span.block_high, in_block(at) ? at - from : -1);
      span.high = std::max(span.high, in_block(at) ? -1 : without_block(at));
    }
    spans_.push_back(span);
    add_steps(lowest + 1, highest + 1, net.weight);
  }

  // Finds the spans of the nets that touch the block, and the crossings of the others without it.
  void lift(int from, int length) {
    ++lifts_;
    spans_.clear();
    steps_.assign(size_ + 2, 0);
    for (int at = from; at < from + length; ++at) {
      for (const std::size_t net : nets_of_[order_[at]]) {
        if (std::exchange(last_lift_[net], lifts_) != lifts_) lift_net(nets_[net], from, length);
      }
    }
    others_.resize(size_ - length + 1);
    for (int cut = 0, lifted = 0; cut <= size_; ++cut) {
      lifted += steps_[cut];
      if (cut <= from) others_[cut] = crossings_[cut] - lifted;
      if (cut > from + length) others_[cut - length] = crossings_[cut] - lifted;
    }
  }

  void price_places(int length) {
    const int last = size_ - length;
    for (int below = 0; below <= length; ++below) {
      steps_.assign(last + 2, 0);
      for (const Span& span : spans_) {
        add_steps(span.block_low < below ? 0 : span.low + 1,
                  (span.block_high >= below ? last : span.high) + 1, span.weight);
      }
      std::vector<int>& row = with_below_[below];
      row.resize(last + 1);
      for (int cut = 0, lifted = 0; cut <= last; ++cut) row[cut] = others_[cut] + (lifted += steps_[cut]);
    }
    const auto cost = [&](int below, int cut) {
      return pages_[with_below_[below][cut]] * weight_[cut + below];
    };
    costs_.resize(last + 1);
    double sum = 0;
    for (int to = 0; to <= last; ++to) costs_[to] = sum += cost(0, to);
    sum = 0;
    for (int to = last; to >= 0; --to) costs_[to] += sum += cost(length, to);
    for (int below = 1; below < length; ++below) {
      for (int to = 0; to <= last; ++to) costs_[to] += cost(below, to);
    }
  }

  void put_back(int from, int length, int to) {
    const auto begin = order_.begin();
    if (to < from) {
      std::rotate(begin + to, begin + from, begin + from + length);
    } else {
      std::rotate(begin + from, begin + from + length, begin + to + length);
    }
    for (int at = std::min(from, to); at < std::max(from, to) + length; ++at) {
      place_[order_[at]] = at;
      const int below = std::clamp(at - to, 0, length);
      crossings_[at] = with_below_[below][at - below];
    }
  }

  int size_;
  std::vector<Net> nets_;
  std::vector<std::vector<std::size_t>> nets_of_;
  std::vector<int> order_;
  std::vector<int> place_;
  std::vector<int> crossings_;
  std::vector<double> pages_{1};   // By the number of crossings.
  std::vector<double> weight_{1};  // By cut.

  std::uint64_t lifts_ = 0;
  std::vector<std::uint64_t> last_lift_;  // For each net.
  std::vector<Span> spans_;
  std::vector<int> steps_;  // The changes of a count from cut to cut.
  std::vector<int> others_;
  // For each number of the block's variables, the crossings of each cut when those lie below it.
  std::array<std::vector<int>, kLongestBlock + 1> with_below_;
  std::vector<double> costs_;
  std::vector<int> affordable_;
};

}  // namespace

std::vector<Variable> anneal_order(const Subnetwork& network, std::vector<Variable> order, std::size_t sweeps,
                                   std::uint64_t seed, const Run& run) {
  if (sweeps == 0 || order.size() <= 2 * kLongestBlock) return order;
  constexpr int kStages = 32;
  constexpr double kCooling = 0.87;
  OrderAnnealer annealer(network, order);
  Random random(seed);
  Poller poller(run);
  double margin = 0.06;
  for (int stage = 0; stage < kStages; ++stage) {
    for (std::size_t move = 0; move < sweeps * order.size() / kStages; ++move) {
      poller.step();
      annealer.move(margin * static_cast<double>(random.below(1024)) / 1024, random);
    }
    margin *= kCooling;
  }
  for (std::size_t at = 0; at < order.size(); ++at) order[at] = network.variables[annealer.order()[at]];
  return order;
}

}  // namespace catchment
