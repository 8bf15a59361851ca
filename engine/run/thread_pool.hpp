#pragma once

#include <functional>

namespace catchment {

/// Offers `work` to up to `workers` threads of a oneTBB arena of `threads` threads, the caller among them,
/// and waits for all. There are fewer where the system has no more to give. `work` must not throw. This is
/// the only place that calls oneTBB.
void run_on_workers(unsigned threads, unsigned workers, const std::function<void()>& work);

}  // namespace catchment
