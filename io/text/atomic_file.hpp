#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <string_view>

namespace catchment {

/// Writes `path` through a temporary name beside it, so that it is either whole or as it was. Throws
/// InputError if it cannot be written.
void write_file(const std::filesystem::path& path, std::string_view content);
/// The same, for content that is too large to hold twice. `write` puts it on the stream.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace catchment
