#include "engine/base/system_limits.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string_view>
#include <vector>

namespace h2bem {
namespace {

constexpr int64_t kUnlimited = std::numeric_limits<int64_t>::max();

// The number after the word `key` in a file, or the file's first word if there is no key.
std::optional<int64_t> ReadNumber(const std::string& path, std::string_view key = "") {
  std::ifstream file(path);
  std::string word;
  while (word != key && file >> word) {
  }
  int64_t number = 0;
  if (file >> number) return number;
  return std::nullopt;
}

struct Hierarchy {
  const char* controller;  // Its name in /proc/self/cgroup.
  const char* mount;
};

constexpr Hierarchy kVersion2 = {"::", "/sys/fs/cgroup"};

struct MemoryFiles {
  Hierarchy hierarchy;
  const char* limit;
  const char* usage;
  const char* caches[2];
};

constexpr MemoryFiles kMemoryFiles[] = {
    {kVersion2, "/memory.max", "/memory.current", {"inactive_file", "active_file"}},
    {{":memory:", "/sys/fs/cgroup/memory"},
     "/memory.limit_in_bytes",
     "/memory.usage_in_bytes",
     {"total_inactive_file", "total_active_file"}},
};

// The folders from the process's own cgroup up to the mount, which in a container is the
// container's group.
std::vector<std::string> GroupFolders(const std::string& root, const Hierarchy& hierarchy) {
  const std::string mount = root + hierarchy.mount;
  const std::string_view controller = hierarchy.controller;
  std::string folder = mount;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const size_t found = line.find(controller);
    if (found != std::string::npos) folder = mount + line.substr(found + controller.size());
  }
  std::vector<std::string> folders;
  for (; folder.size() >= mount.size(); folder.resize(folder.rfind('/'))) folders.push_back(folder);
  return folders;
}

int64_t UsedInGroup(const std::string& folder, const MemoryFiles& files) {
  int64_t used = ReadNumber(folder + files.usage).value_or(0);
  for (const char* cache : files.caches)
    used -= ReadNumber(folder + "/memory.stat", cache).value_or(0);
  return std::max<int64_t>(used, 0);
}

int64_t LeastMemory(const std::string& root, bool is_free) {
  const auto kilobytes =
      ReadNumber(root + "/proc/meminfo", is_free ? "MemAvailable:" : "MemTotal:");
  int64_t least = kilobytes ? *kilobytes * 1024 : kUnlimited;
  for (const MemoryFiles& files : kMemoryFiles) {
    for (const std::string& folder : GroupFolders(root, files.hierarchy)) {
      const std::optional<int64_t> limit = ReadNumber(folder + files.limit);
      if (limit) least = std::min(least, *limit - (is_free ? UsedInGroup(folder, files) : 0));
    }
  }
  return std::max<int64_t>(least, 0);
}

}  // namespace

int64_t SystemMemory(const std::string& root) { return LeastMemory(root, /*is_free=*/false); }

int64_t FreeSystemMemory(const std::string& root) { return LeastMemory(root, /*is_free=*/true); }

std::optional<int> CoreQuota(const std::string& root) {
  std::optional<int> least;
  const auto heed = [&](int64_t quota, int64_t period) {
    if (quota <= 0 || period <= 0) return;
    const auto cores = static_cast<int>((quota + period - 1) / period);
    least = std::min(least.value_or(cores), cores);
  };
  for (const std::string& folder : GroupFolders(root, kVersion2)) {
    int64_t quota = 0;
    int64_t period = 0;
    std::ifstream(folder + "/cpu.max") >> quota >> period;
    heed(quota, period);
  }
  for (const char* controller : {":cpu:", ":cpu,cpuacct:"}) {
    for (const std::string& folder : GroupFolders(root, {controller, "/sys/fs/cgroup/cpu"})) {
      heed(ReadNumber(folder + "/cpu.cfs_quota_us").value_or(0),
           ReadNumber(folder + "/cpu.cfs_period_us").value_or(0));
    }
  }
  return least;
}

int64_t UsedMemory() {
  int64_t mapped = 0;
  int64_t resident = 0;
  int64_t of_files = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident >> of_files;
  return (resident - of_files) * sysconf(_SC_PAGESIZE);
}

}  // namespace h2bem
