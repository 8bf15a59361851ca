#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// The limits that Linux's control groups, of version 1 or 2, put on this process. Containers and batch
// systems set them. `root` goes before every path, so that a test can supply the files. UINT64_MAX means no
// limit.
namespace catchment {

/// The least that any group of this process has left below its hard or its throttling limit. Cached files do
/// not count as used, since the kernel drops them on demand.
std::uint64_t control_group_memory(const std::string& root = "");

/// The least CPU quota of any group of this process, rounded up to whole cores.
std::uint64_t control_group_cores(const std::string& root = "");

/// The number after the word `key` in one of the kernel's files, or its first word if `key` is empty. There
/// is none for "max" and "-1", by which the kernel means no limit.
std::optional<std::uint64_t> number_in_file(const std::string& path, std::string_view key = {});

}  // namespace catchment
