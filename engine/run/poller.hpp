#pragma once

#include "engine/run/run.hpp"

namespace catchment {

/// Calls Run::poll once in many steps, for loops whose steps cost less than a poll.
class Poller {
 public:
  explicit Poller(const Run& run) : run_(&run) {}

  void step() {
    if (++steps_ % kInterval == 0) run_->poll();
  }

 private:
  static constexpr unsigned kInterval = 256;
  const Run* run_;
  unsigned steps_ = 0;
};

}  // namespace catchment
