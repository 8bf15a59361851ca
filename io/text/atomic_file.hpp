#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string_view>

namespace catchment {

/// Writes `path` through a temporary name beside it, so that it is either whole or as it was. Throws
/// InputError if it cannot be written.
void write_file(const std::filesystem::path& path, std::string_view content);
/// The same, for content that is too large to join. `poll` is called before each piece, and may throw.
void write_file(const std::filesystem::path& path, std::span<const std::string_view> pieces,
                const std::function<void()>& poll);

}  // namespace catchment
