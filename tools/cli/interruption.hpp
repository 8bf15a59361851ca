#pragma once

#include "engine/run/run.hpp"

namespace catchment::cli {

inline constexpr int kInterruptedStatus = 130;

/// Makes Ctrl-C cancel the watched run, so that temporary files are removed. If that has not ended the
/// program within a moment, or no run is watched, it ends at once.
void handle_interrupts();

/// Null to watch none.
void watch_for_interrupts(const Run* run);

}  // namespace catchment::cli
