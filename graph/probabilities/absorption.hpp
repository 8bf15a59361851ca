#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/run/reserved_vector.hpp"

namespace catchment {

/// A Markov chain in which each successor of a node is equally likely. The first nodes are sinks, which have
/// no successor. Each other node reaches one, and is not its own successor.
struct AbsorbingChain {
  AbsorbingChain(const Run& run, std::uint32_t sink_count)
      : sinks(sink_count), first(run, kPurpose, sink_count + 1), targets(run, kPurpose) {}

  std::size_t nodes() const { return first.size() - 1; }
  std::span<const std::uint32_t> successors(std::uint32_t node) const {
    return targets.items().subspan(first[node], first[node + 1] - first[node]);
  }

  static constexpr const char* kPurpose = "solving for the probabilities";
  std::uint32_t sinks;
  std::uint32_t starts = 0;  ///< This many nodes after the sinks are the start, each as likely as the others.
  ReservedVector<std::uint32_t> first;  ///< Where each node's successors begin, and where the last one's end.
  ReservedVector<std::uint32_t> targets;
};

struct Absorption {
  std::vector<double> probabilities;  ///< For each sink.
  /// A proven bound on the sum of their errors. It is large if the chain was too slow to solve.
  double error = 0;
};

Absorption absorb(const AbsorbingChain& chain, const Run& run);

}  // namespace catchment
