#pragma once

#include <filesystem>
#include <string_view>

namespace catchment {

/// Writes `path` through a temporary name beside it, so that it is either whole or as it was. Throws
/// InputError if it cannot be written.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace catchment
