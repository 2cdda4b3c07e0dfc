#include "server/jobs/admission.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "engine/base/memory.h"
#include "engine/base/spare.h"
#include "engine/base/status_macros.h"
#include "engine/base/system_limits.h"
#include "server/base/memory_reservation.h"

namespace h2bem::server {

absl::Status MemoryNeed::Refine(Progress& progress) {
  if (estimate) return absl::OkStatus();
  H2BEM_ASSIGN_OR_RETURN(estimate, estimator(progress));
  return absl::OkStatus();
}

Admission::Admission(OperatorStore& operators, const Reclaimer& reclaimer)
    : operators_(operators), reclaimer_(reclaimer), base_bytes_(UsedMemory()) {}

int64_t Admission::capacity() const {
  return std::max<int64_t>(MemoryLimit() - kMemoryMargin - base_bytes_, 0);
}

int64_t Admission::available() const {
  return std::clamp<int64_t>(AvailableMemory() + SpareBytes() + reclaimer_.idle_bytes() -
                                 kMemoryMargin - MemoryReservation::total(),
                             0, capacity());
}

absl::Status Admission::Screen(MemoryNeed& need, Progress& progress) const {
  if (!need.estimate && need.generous_bytes <= static_cast<double>(capacity()))
    return absl::OkStatus();
  const absl::Status refined = need.Refine(progress);
  // Even the estimate finds no room at the moment. Admit will try again.
  if (absl::IsResourceExhausted(refined)) return absl::OkStatus();
  H2BEM_RETURN_IF_ERROR(refined);
  const MemoryEstimate& memory = need.estimate->memory;
  return CheckCapacity(memory.peak_bytes(), memory.is_floor);
}

absl::Status Admission::CheckCapacity(int64_t peak_bytes, bool is_floor) const {
  if (peak_bytes <= capacity()) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrFormat(
      "the job needs %s %s of memory, and the server can give it at most %s. A larger "
      "tolerance, a coarser mesh or a lower frequency would need less, and the server's flag "
      "--memory raises the limit as far as its machine allows",
      is_floor ? "more than" : "about", SizeText(peak_bytes), SizeText(capacity())));
}

int64_t Admission::BusyBytes() const {
  return UsedMemory() - operators_.usage().idle_bytes - SpareBytes();
}

int64_t Admission::Unfilled(int64_t admitted_bytes) const {
  return std::clamp<int64_t>(admitted_bytes - (BusyBytes() - busy_bytes_at_start_), 0,
                             admitted_bytes);
}

absl::StatusOr<std::optional<int64_t>> Admission::Admit(MemoryNeed& need, Progress& progress) {
  absl::StatusOr<std::optional<int64_t>> bytes = FindRoom(need, progress);
  busy_bytes_at_start_ = BusyBytes();
  return bytes;
}

absl::StatusOr<std::optional<int64_t>> Admission::FindRoom(MemoryNeed& need,
                                                           Progress& progress) const {
  const int64_t reserved = MemoryReservation::total();
  if (!need.estimate &&
      need.generous_bytes <= static_cast<double>(AvailableMemory() - kMemoryMargin - reserved)) {
    return static_cast<int64_t>(need.generous_bytes);
  }
  const absl::Status refined = need.Refine(progress);
  if (!absl::IsResourceExhausted(refined)) H2BEM_RETURN_IF_ERROR(refined);
  int64_t bytes = 0;
  if (need.estimate) {
    H2BEM_RETURN_IF_ERROR(Screen(need, progress));
    bytes = need.estimate->memory.peak_bytes();
    std::vector<OperatorStore::Handle> shielded;
    for (const std::string& name : need.estimate->operators) {
      shielded.push_back(operators_.Find(name));
      if (shielded.back() != nullptr)
        bytes = std::max<int64_t>(bytes - shielded.back()->description.bytes, 0);
    }
    // Waiting for a call is better than dropping a mesh.
    if (MakeRoom(bytes + reserved,
                 reserved > 0 ? Sacrifice::kRecoverable : Sacrifice::kAnythingIdle))
      return bytes;
  }
  // If there is nothing to wait for, the job may as well try: an estimate can be too high.
  if (reserved == 0 && operators_.usage().held_bytes == 0) return bytes;
  return std::nullopt;
}

}  // namespace h2bem::server
