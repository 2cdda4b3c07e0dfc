#include "engine/base/memory.h"

#include <malloc.h>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/system_limits.h"

namespace h2bem {
namespace {

struct Budget {
  int64_t bytes = std::numeric_limits<int64_t>::max();
  std::function<bool(int64_t)> release;
};

Budget& TheBudget() {
  static auto* const kBudget = new Budget;
  return *kBudget;
}

}  // namespace

MemoryBudget::MemoryBudget(int64_t bytes, std::function<bool(int64_t)> release) {
  TheBudget() = {bytes, std::move(release)};
}

MemoryBudget::~MemoryBudget() { TheBudget() = {}; }

// Read anew each time, since the limit of a cgroup can change while the process runs.
int64_t MemoryLimit() { return std::min(TheBudget().bytes, SystemMemory()); }

int64_t AvailableMemory() {
  return std::clamp<int64_t>(TheBudget().bytes - UsedMemory(), 0, FreeSystemMemory());
}

bool MakeRoom(int64_t bytes) {
  const auto lack = [&] { return bytes + kMemoryMargin - AvailableMemory(); };
  if (lack() <= 0) return true;
  const std::function<bool(int64_t)>& release = TheBudget().release;
  while (true) {
    ReturnFreedMemory();
    const int64_t lacking = lack();
    if (lacking <= 0) return true;
    if (!release || !release(lacking)) return false;
  }
}

absl::Status CheckMemory(int64_t bytes, std::string_view purpose) {
  constexpr int64_t kNotWorthAsking = kMemoryMargin / 2;
  if (bytes < kNotWorthAsking || (bytes <= MemoryLimit() && MakeRoom(bytes)))
    return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrFormat(
      "%s needs %.3g GB of memory, but only %.3g GB are available", std::string(purpose),
      1e-9 * bytes, 1e-9 * std::max<int64_t>(AvailableMemory() - kMemoryMargin, 0)));
}

void ReturnFreedMemory() { malloc_trim(0); }

}  // namespace h2bem
