#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string_view>

namespace catchment {

/// Writes `path` through a temporary name beside it, so that it is either whole or as it was. A link is
/// followed, even to a file that is not there yet. A file that is replaced keeps its mode, and its owner and
/// group where the system allows. Throws InputError if it cannot be written.
void write_file(const std::filesystem::path& path, std::string_view content);
/// The same, for content that is too large to join. `poll` is called before each piece, and may throw.
void write_file(const std::filesystem::path& path, std::span<const std::string_view> pieces,
                const std::function<void()>& poll);

/// Removes the temporary files of the writes under way, for a process that must end at once. It is safe in a
/// signal handler.
void remove_unfinished_files();

}  // namespace catchment
