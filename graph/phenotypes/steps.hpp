#pragma once

#include <atomic>
#include <functional>

#include "engine/run/run.hpp"

namespace catchment {

/// The steps of finding phenotypes, in the order in which they are taken.
enum class PhenotypeStep {
  Cutting,
  Reachable,
  Percolation,
  Attractors,
  Steady,
  Transients,
  Oscillations,
  Basins,
  Borders,
  Regimes
};

/// Shows the current step as progress while it lives, and remembers the furthest. Several threads may enter
/// steps.
class PhenotypeSteps {
 public:
  PhenotypeSteps(const Run& run, PhenotypeStep first);
  void enter(PhenotypeStep step);
  /// Calls `body`, and adds to a LimitError the furthest step and what to try.
  void explain_limits(const std::function<void()>& body) const;

 private:
  StepScope shown_;
  std::atomic<PhenotypeStep> furthest_;
};

}  // namespace catchment
