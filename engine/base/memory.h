// Linux grants an allocation that it cannot back, and kills the process when the pages are touched.
// So large needs are compared with the free memory first.

#ifndef ENGINE_BASE_MEMORY_H_
#define ENGINE_BASE_MEMORY_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace h2bem {

// Smaller needs are not checked, so this much stays free for them.
inline constexpr int64_t kMemoryMargin = int64_t{32} << 20;

// What may be given up to make room.
enum class Sacrifice : std::uint8_t {
  kRecoverable,   // Only data that is rebuilt by itself when it is used again.
  kAnythingIdle,  // Also what a client would have to send again. This is the last resort.
};

// Limits the process to `bytes` for as long as it lives. There is one at most, and no computation
// may be under way when it comes or goes.
class MemoryBudget {
 public:
  // Both are called on any thread that lacks memory, and both may be empty.
  struct Owner {
    // Frees something if that could help with a shortage of so many bytes, and says whether it did.
    std::function<bool(int64_t, Sacrifice)> release = nullptr;
    // A sentence on what holds memory and cannot be released, or nothing.
    std::function<std::string()> describe_holdings = nullptr;
  };

  MemoryBudget(int64_t bytes, Owner owner);
  MemoryBudget(const MemoryBudget&) = delete;
  MemoryBudget& operator=(const MemoryBudget&) = delete;
  ~MemoryBudget();
};

// The budget in force, or else the system's memory.
int64_t MemoryLimit();

// Bytes that the process can still use, within its budget and the system's limits.
int64_t AvailableMemory();

// Whether `bytes` and the margin are available, after releasing what it takes.
bool MakeRoom(int64_t bytes, Sacrifice sacrifice = Sacrifice::kAnythingIdle);

// A RESOURCE_EXHAUSTED error with `message`, followed by what else holds the memory.
absl::Status OutOfMemory(std::string_view message);

// A size with three digits and a unit, such as "0.25 GB" or "1.22 TB".
std::string SizeText(double bytes);

// Fails with RESOURCE_EXHAUSTED, giving the need and the free memory, unless there is room for
// `bytes`. `purpose` is the subject of the message, such as "the operator".
absl::Status CheckMemory(int64_t bytes, std::string_view purpose);

// malloc keeps freed pages that lie between live ones. This gives them back to the system.
void ReturnFreedMemory();

}  // namespace h2bem

#endif  // ENGINE_BASE_MEMORY_H_
