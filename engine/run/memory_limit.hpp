#pragma once

#include <cstdint>

namespace catchment {

/// The bytes that this process may still take with `threads` threads: the least of the machine's available
/// memory, its container's limit, and `ulimit -v`, `-d` and `-m`.
std::uint64_t usable_memory(unsigned threads);

}  // namespace catchment
