#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

namespace catchment {

/// Writes `path` through a temporary name beside it, so that it is either whole or as it was. Throws
/// InputError if it cannot be written.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace catchment
