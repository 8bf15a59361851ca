#include "engine/run/system_limits.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "engine/run/control_groups.hpp"

namespace catchment {
namespace {

// Each further thread has a stack, and takes address space for an arena of the allocator too.
constexpr std::uint64_t kDataPerThread = 8U << 20U;
constexpr std::uint64_t kAddressSpacePerThread = 72U << 20U;

std::uint64_t left_under(decltype(RLIMIT_AS) resource, std::string_view status_key) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return UINT64_MAX;
  const std::uint64_t used = number_in_file("/proc/self/status", status_key).value_or(0) * 1024;
  return limit.rlim_cur - std::min<std::uint64_t>(limit.rlim_cur, used);
}

std::uint64_t address_space_left() { return left_under(RLIMIT_AS, "VmSize:"); }
std::uint64_t data_left() { return left_under(RLIMIT_DATA, "VmData:"); }

std::uint64_t machine_memory() {
  if (const auto available = number_in_file("/proc/meminfo", "MemAvailable:")) return *available * 1024;
#ifdef _SC_PHYS_PAGES
  if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0)
    return static_cast<std::uint64_t>(pages) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
#endif
  return UINT64_MAX;
}

unsigned permitted_cores() {
#ifdef __linux__
  if (cpu_set_t cores; sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

std::uint64_t usable_memory(unsigned threads) {
  const auto beside_threads = [&](std::uint64_t left, std::uint64_t for_each) {
    return left - std::min(left / 2, (threads - 1) * for_each);
  };
  return std::min({machine_memory(), control_group_memory(),
                   beside_threads(address_space_left(), kAddressSpacePerThread),
                   beside_threads(data_left(), kDataPerThread), left_under(RLIMIT_RSS, "VmRSS:")});
}

unsigned available_cores() {
  static const std::uint64_t quota = control_group_cores();
  return static_cast<unsigned>(std::min<std::uint64_t>(permitted_cores(), quota));
}

unsigned affordable_threads(unsigned wanted) {
  if (wanted == 1) return 1;
  return static_cast<unsigned>(std::min<std::uint64_t>(
      {wanted, 1 + address_space_left() / 2 / kAddressSpacePerThread, 1 + data_left() / 2 / kDataPerThread}));
}

}  // namespace catchment
