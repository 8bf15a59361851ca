#pragma once

#include <cstdint>

// What the system lets this process use. Where Linux's files and calls are missing, POSIX's answers stand.
namespace catchment {

/// The bytes that this process may still take with `threads` threads: the least of the machine's available
/// memory, what its control groups have left, and `ulimit -v`, `-d` and `-m`.
std::uint64_t usable_memory(unsigned threads);

/// The cores that this process may run on, but no more than its CPU quota can keep busy.
unsigned available_cores();

/// How many of `wanted` threads fit in half of what `ulimit -v` and `-d` leave. At least one.
unsigned affordable_threads(unsigned wanted);

}  // namespace catchment
