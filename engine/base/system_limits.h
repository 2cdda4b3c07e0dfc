// The memory that the machine, the process's cgroup and its parent groups allow. Tests give a
// `root` under which /proc and /sys are looked for.

#ifndef ENGINE_BASE_SYSTEM_LIMITS_H_
#define ENGINE_BASE_SYSTEM_LIMITS_H_

#include <cstdint>
#include <optional>
#include <string>

namespace h2bem {

int64_t SystemMemory(const std::string& root = "");

// The part of that which is free. It includes the file cache, which the kernel gives up on demand.
int64_t FreeSystemMemory(const std::string& root = "");

// The quota of processor time, in cores and rounded up. Unset if there is none.
std::optional<int> CoreQuota(const std::string& root = "");

// The process's own pages that are in memory, without those of files.
int64_t UsedMemory();

}  // namespace h2bem

#endif  // ENGINE_BASE_SYSTEM_LIMITS_H_
