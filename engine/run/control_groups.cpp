#include "engine/run/control_groups.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <sstream>
#include <vector>

namespace catchment {
namespace {

std::optional<std::uint64_t> next_number(std::istream& file) {
  std::string word;
  file >> word;
  std::uint64_t number = 0;
  if (std::from_chars(word.data(), word.data() + word.size(), number).ec != std::errc()) return std::nullopt;
  return number;
}

bool lists_controller(const std::string& list, const std::string& controller) {
  return (',' + list + ',').find(',' + controller + ',') != std::string::npos;
}

// The table of mounts writes a space or a backslash as a backslash and three octal digits.
std::string unescaped_mount_path(std::string path) {
  for (std::size_t at = 0; (at = path.find('\\', at)) != std::string::npos && at + 4 <= path.size(); ++at) {
    unsigned code = 0;
    std::from_chars(path.data() + at + 1, path.data() + at + 4, code, 8);
    path.replace(at, 4, 1, static_cast<char>(code));
  }
  return path == "/" ? "" : path;
}

struct GroupPlace {
  std::string mount;
  std::string path;  // Below the mount. It is empty, or starts with a slash.
};

// Where a group's files are. A container may see only a part of the hierarchy, mounted as if it were the
// whole. An empty `controller` stands for version 2, which has one hierarchy for all.
GroupPlace place_of_group(const std::string& root, const std::string& controller, const std::string& path) {
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    const std::size_t divider = line.find(controller.empty() ? " - cgroup2 " : " - cgroup ");
    if (divider == std::string::npos) continue;
    if (!controller.empty() && !lists_controller(line.substr(line.rfind(' ') + 1), controller)) continue;
    std::string skipped;
    std::string top;
    std::string mount;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mount;
    top = unescaped_mount_path(top);
    mount = unescaped_mount_path(mount).insert(0, root);
    if ((path + '/').starts_with(top + '/') && access(mount.c_str(), F_OK) == 0)
      return {mount, path.substr(top.size())};
  }
  return {root + "/sys/fs/cgroup/" + controller, path};
}

// The folders of this process's groups and of their ancestors, whose limits bind it too.
std::vector<std::string> group_folders(const std::string& root, const std::string& controller) {
  std::vector<std::string> folders;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // A line is "number:controllers:path", and the path may hold colons of its own.
    std::istringstream fields(line);
    std::string controllers;
    std::string path;
    std::getline(fields.ignore(static_cast<std::streamsize>(line.size()), ':'), controllers, ':');
    std::getline(fields, path);
    if (!path.starts_with('/') || !(controllers.empty() || lists_controller(controllers, controller)))
      continue;
    GroupPlace place = place_of_group(root, controllers.empty() ? "" : controller, path == "/" ? "" : path);
    // The group lies outside the part of the hierarchy that this process can see.
    if ((place.path + '/').starts_with("/../")) continue;
    for (;; place.path.erase(place.path.rfind('/'))) {
      folders.push_back(place.mount + place.path + '/');
      if (place.path.empty()) break;
    }
  }
  return folders;
}

std::uint64_t memory_left_in_group(const std::string& folder) {
  const auto limit_in = [&](const char* file, std::string_view key = {}) {
    return number_in_file(folder + file, key).value_or(UINT64_MAX);
  };
  const auto bytes_of = [&](const char* key) {
    return number_in_file(folder + "memory.stat", key).value_or(0);
  };
  std::uint64_t limit = std::min(limit_in("memory.max"), limit_in("memory.high"));
  std::uint64_t used = 0;
  std::uint64_t cached = 0;
  if (limit != UINT64_MAX) {
    used = number_in_file(folder + "memory.current").value_or(0);
    cached = bytes_of("active_file") + bytes_of("inactive_file") + bytes_of("slab_reclaimable");
  } else {
    // Version 1 also tells the limit of the ancestors that a container cannot see. For no limit, it writes a
    // number near 2^63.
    limit = std::min(limit_in("memory.limit_in_bytes"), limit_in("memory.stat", "hierarchical_memory_limit"));
    if (limit >> 62U != 0) return UINT64_MAX;
    used = number_in_file(folder + "memory.usage_in_bytes").value_or(0);
    cached = bytes_of("total_active_file") + bytes_of("total_inactive_file");
  }
  return limit - std::min(limit, used - std::min(used, cached));
}

std::uint64_t cores_of_group(const std::string& folder) {
  std::ifstream both(folder + "cpu.max");
  const bool version2 = both.is_open();
  const auto quota = version2 ? next_number(both) : number_in_file(folder + "cpu.cfs_quota_us");
  if (quota.value_or(0) == 0) return UINT64_MAX;
  const auto period = version2 ? next_number(both) : number_in_file(folder + "cpu.cfs_period_us");
  return period.value_or(0) == 0 ? UINT64_MAX : (*quota - 1) / *period + 1;
}

}  // namespace

std::uint64_t control_group_memory(const std::string& root) {
  std::uint64_t least = UINT64_MAX;
  for (const std::string& folder : group_folders(root, "memory"))
    least = std::min(least, memory_left_in_group(folder));
  return least;
}

std::uint64_t control_group_cores(const std::string& root) {
  std::uint64_t least = UINT64_MAX;
  for (const std::string& folder : group_folders(root, "cpu"))
    least = std::min(least, cores_of_group(folder));
  return least;
}

std::optional<std::uint64_t> number_in_file(const std::string& path, std::string_view key) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  return next_number(file);
}

}  // namespace catchment
