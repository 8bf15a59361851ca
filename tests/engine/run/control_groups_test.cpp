#include "engine/run/control_groups.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "tests/support/catch.hpp"

namespace catchment::testing {
namespace {

// A folder that stands for the root of a system.
class MockSystem {
 public:
  MockSystem(const std::string& groups, const std::string& mounts) {
    write("/proc/self/cgroup", groups);
    write("/proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  }
  MockSystem(const MockSystem&) = delete;
  MockSystem& operator=(const MockSystem&) = delete;
  ~MockSystem() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  void write(const std::string& path, const std::string& content) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << content << '\n';
  }
  std::uint64_t memory() const { return control_group_memory(root_); }
  std::uint64_t cores() const { return control_group_cores(root_); }

 private:
  std::string root_ =
      std::filesystem::temp_directory_path() / ("catchment-groups-" + std::to_string(getpid()));
};

constexpr const char* kUnifiedMount =
    "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate";

}  // namespace

TEST_CASE("a control group of version 2 leaves its least limit, less what it uses") {
  const std::string path =
      GENERATE(as<std::string>(), "/pods/one", "/pods/pod7.slice:cri-containerd:0a1b", "/pods/a job");
  const MockSystem system("0::" + path, GENERATE(as<std::string>(), kUnifiedMount, ""));
  const std::string own = "/sys/fs/cgroup" + path;
  system.write(own + "/memory.max", "max");
  system.write(own + "/memory.high", "max");
  system.write(own + "/memory.current", "0");
  CHECK(system.memory() == UINT64_MAX);
  system.write(own + "/memory.max", "9000");
  CHECK(system.memory() == 9000);
  system.write(own + "/memory.high", "8000");
  CHECK(system.memory() == 8000);
  system.write(own + "/memory.current", "3000");
  CHECK(system.memory() == 5000);
  system.write(own + "/memory.stat", "anon 1300\nfile 1600\nshmem 100\ninactive_file 1000\nactive_file 500");
  CHECK(system.memory() == 6500);
  system.write("/sys/fs/cgroup/pods/memory.max", "20000");
  system.write("/sys/fs/cgroup/pods/memory.current", "19000");
  CHECK(system.memory() == 1000);
  system.write(own + "/memory.current", "9900");
  CHECK(system.memory() == 0);
}

TEST_CASE("a CPU quota counts as whole cores, and an ancestor's binds too") {
  const MockSystem system("0::/a:b/c", kUnifiedMount);
  system.write("/sys/fs/cgroup/a:b/c/cpu.max", "max 100000");
  CHECK(system.cores() == UINT64_MAX);
  system.write("/sys/fs/cgroup/a:b/c/cpu.max", "250000 100000");
  CHECK(system.cores() == 3);
  system.write("/sys/fs/cgroup/a:b/cpu.max", "100000 50000");
  CHECK(system.cores() == 2);
  system.write("/sys/fs/cgroup/cpu.max", "1000 100000");
  CHECK(system.cores() == 1);
}

TEST_CASE("control groups of version 1 are found where they are mounted") {
  const MockSystem system("5:cpuset:/other\n4:hugetlb,memory:/box:1/job\n3:cpu,cpuacct:/box:1/job\n0::/",
                          "31 22 0:27 / /groups/cpuset rw - cgroup cgroup rw,cpuset\n"
                          "32 22 0:28 /box /groups/wrong rw - cgroup cgroup rw,hugetlb,memory\n"
                          "33 22 0:28 /box:1 /groups/the\\040memory rw - cgroup cgroup rw,hugetlb,memory\n"
                          "34 22 0:29 /box:1/job /groups/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct");
  system.write("/groups/wrong/memory.limit_in_bytes", "1");
  system.write("/groups/cpuset/cpu.cfs_quota_us", "1");
  const std::string own = "/groups/the memory/job";
  system.write(own + "/memory.limit_in_bytes", "9223372036854771712");
  system.write(own + "/memory.usage_in_bytes", "3000");
  system.write("/groups/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  system.write("/groups/cpu,cpuacct/cpu.cfs_period_us", "100000");
  CHECK(system.memory() == UINT64_MAX);
  CHECK(system.cores() == UINT64_MAX);
  system.write(own + "/memory.limit_in_bytes", "9000");
  system.write("/groups/cpu,cpuacct/cpu.cfs_quota_us", "400000");
  CHECK(system.memory() == 6000);
  CHECK(system.cores() == 4);
  system.write(own + "/memory.stat",
               "inactive_file 1\nhierarchical_memory_limit 7000\ntotal_inactive_file 500");
  CHECK(system.memory() == 4500);
}

TEST_CASE("control groups that are missing, out of sight or garbled set no limit") {
  const MockSystem system(
      GENERATE(as<std::string>(), "", "nonsense", "0::", "0::/../outside", "1:name=systemd:/"),
      kUnifiedMount);
  system.write("/sys/fs/cgroup/memory.max", "1000");
  system.write("/sys/fs/cgroup/cpu.max", "1000 1000");
  CHECK(system.memory() == UINT64_MAX);
  CHECK(system.cores() == UINT64_MAX);
}

}  // namespace catchment::testing
