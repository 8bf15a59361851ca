#pragma once

#include "engine/run/run.hpp"

namespace catchment::cli {

inline constexpr int kInterruptedStatus = 130;

/// Makes SIGINT, SIGTERM and SIGHUP cancel the watched run, so that it ends its child programs and removes
/// its temporary files. If that has not ended the program within a moment, or no run is watched, it ends at
/// once. A signal that the parent left ignored stays so. A write past `ulimit -f` fails instead of killing.
void handle_signals();

/// If one of those signals has come, ends the program by it, since only that stops a shell's loop. A SIGINT
/// that another program sent gives kInterruptedStatus instead.
void end_if_signalled();

/// Watches a run for as long as it lives.
struct InterruptWatch {
  explicit InterruptWatch(const Run& run);
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();
};

}  // namespace catchment::cli
