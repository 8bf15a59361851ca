#pragma once

#include "engine/run/run.hpp"

namespace catchment::cli {

inline constexpr int kInterruptedStatus = 130;

/// Makes Ctrl-C cancel the watched run, so that temporary files are removed. If that has not ended the
/// program within a moment, or no run is watched, it ends at once.
void handle_interrupts();

/// Watches a run for as long as it lives.
struct InterruptWatch {
  explicit InterruptWatch(const Run& run);
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();
};

}  // namespace catchment::cli
