#include "engine/base/memory.h"

#include <malloc.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/spare.h"
#include "engine/base/system_limits.h"

namespace h2bem {
namespace {

struct Budget {
  int64_t bytes = std::numeric_limits<int64_t>::max();
  MemoryBudget::Owner owner;
};

Budget& TheBudget() {
  static auto* const kBudget = new Budget;
  return *kBudget;
}

}  // namespace

MemoryBudget::MemoryBudget(int64_t bytes, Owner owner) { TheBudget() = {bytes, std::move(owner)}; }

MemoryBudget::~MemoryBudget() { TheBudget() = {}; }

// The limit is read anew each time, since a cgroup's can change while the process runs.
int64_t MemoryLimit() { return std::min(TheBudget().bytes, SystemMemory()); }

int64_t AvailableMemory() {
  return std::clamp<int64_t>(TheBudget().bytes - UsedMemory(), 0, FreeSystemMemory());
}

bool MakeRoom(int64_t bytes, Sacrifice sacrifice) {
  const auto lack = [&] { return bytes + kMemoryMargin - AvailableMemory(); };
  if (lack() <= 0) return true;
  const auto& release = TheBudget().owner.release;
  while (true) {
    ReturnFreedMemory();
    const int64_t lacking = lack();
    if (lacking <= 0) return true;
    if (DropSpare()) continue;
    if (!release || !release(lacking, sacrifice)) return false;
  }
}

absl::Status OutOfMemory(std::string_view message) {
  const auto& describe = TheBudget().owner.describe_holdings;
  const std::string holdings = describe ? describe() : "";
  return absl::ResourceExhaustedError(std::string(message) + (holdings.empty() ? "" : ". ") +
                                      holdings);
}

std::string SizeText(double bytes) {
  // The bounds are where three digits round up to 1000, which %g would write with an exponent.
  if (bytes < 1e7) return absl::StrFormat("%.3g MB", bytes < 1e2 ? 0 : 1e-6 * bytes);
  if (bytes < 999.5e9) return absl::StrFormat("%.3g GB", 1e-9 * bytes);
  if (bytes < 999.5e12) return absl::StrFormat("%.3g TB", 1e-12 * bytes);
  return absl::StrFormat("%.0f TB", 1e-12 * bytes);
}

absl::Status CheckMemory(int64_t bytes, std::string_view purpose) {
  constexpr int64_t kNotWorthAsking = kMemoryMargin / 2;
  if (bytes < kNotWorthAsking || (bytes <= MemoryLimit() && MakeRoom(bytes)))
    return absl::OkStatus();
  return OutOfMemory(absl::StrFormat(
      "%s needs %s of memory, but only %s are available", std::string(purpose), SizeText(bytes),
      SizeText(std::max<int64_t>(AvailableMemory() - kMemoryMargin, 0))));
}

void ReturnFreedMemory() { malloc_trim(0); }

}  // namespace h2bem
