#include "engine/run/memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <string>

namespace catchment {
namespace {

// The number after the word `key` in a file, or its first number if `key` is empty.
std::optional<std::uint64_t> number_in_file(const std::string& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  std::uint64_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

// A control group is bound by each of its ancestors too.
std::uint64_t container_limit() {
  std::uint64_t limit = UINT64_MAX;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    for (std::string path = line.substr(line.rfind(':') + 1);; path.erase(path.rfind('/'))) {
      const auto found = number_in_file(unified ? "/sys/fs/cgroup" + path + "/memory.max"
                                                : "/sys/fs/cgroup/memory" + path + "/memory.limit_in_bytes");
      limit = std::min(limit, found.value_or(UINT64_MAX));
      if (path.find('/') == std::string::npos) break;
    }
  }
  return limit;
}

std::uint64_t left_under(decltype(RLIMIT_AS) resource, std::string_view status_key, std::uint64_t set_aside) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return UINT64_MAX;
  const std::uint64_t used = number_in_file("/proc/self/status", status_key).value_or(0) * 1024;
  const std::uint64_t left = limit.rlim_cur - std::min<std::uint64_t>(limit.rlim_cur, used);
  return left - std::min(left / 2, set_aside);
}

}  // namespace

std::uint64_t usable_memory(unsigned threads) {
  // Each further thread takes address space for its stack and for an arena of the allocator.
  constexpr std::uint64_t kAddressSpacePerThread = 72U << 20U;
  static const std::uint64_t container = container_limit();
  const auto physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({number_in_file("/proc/meminfo", "MemAvailable:").value_or(physical / 1024) * 1024,
                   container, left_under(RLIMIT_AS, "VmSize:", (threads - 1) * kAddressSpacePerThread),
                   left_under(RLIMIT_DATA, "VmData:", 0), left_under(RLIMIT_RSS, "VmRSS:", 0)});
}

}  // namespace catchment
