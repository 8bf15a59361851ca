#include "graph/probabilities/binomial_interval.hpp"

#include <boost/math/special_functions/beta.hpp>

namespace catchment {

std::pair<double, double> binomial_interval(std::uint64_t hits, std::uint64_t trials) {
  constexpr double kTail = 0.025;
  const auto lowest = [trials](std::uint64_t count) {
    if (count == 0) return 0.0;
    return boost::math::ibeta_inv(static_cast<double>(count), static_cast<double>(trials - count + 1), kTail);
  };
  return {lowest(hits), 1 - lowest(trials - hits)};
}

}  // namespace catchment
