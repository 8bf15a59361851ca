#pragma once

#include <cstdint>
#include <string>

namespace catchment {

/// The start of a NumPy file, version 1.0, for a flat array of `size` signed integers of `width` bytes. The
/// integers follow it as they are in memory.
std::string npy_header(std::uint64_t size, unsigned width);

}  // namespace catchment
