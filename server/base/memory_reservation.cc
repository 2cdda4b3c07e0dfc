#include "server/base/memory_reservation.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_format.h"
#include "engine/base/memory.h"

namespace h2bem::server {
namespace {

using Kind = MemoryReservation::Kind;

// Asking the system would cost more than the small product that wants to know.
constexpr int64_t kMostUnchecked = 4 << 20;
constexpr int64_t kAllUnchecked = kMemoryMargin / 4;
// Nothing signals that memory has come free or that a client has left, so waiters poll.
constexpr std::chrono::milliseconds kLookAgain(50);

struct Waiter {
  int64_t bytes = 0;
  int holds = 0;          // The reservations that its thread has.
  bool is_stuck = false;  // It found no room, though no other call was at work.
};

struct Ledger {
  std::mutex mutex;
  std::condition_variable changed;
  std::list<Waiter> line;
  int64_t unfilled_bytes = 0;
  int64_t unchecked_bytes = 0;
  int working_holds = 0;  // Reservations of threads that neither wait in line nor are blocked.
  int64_t releases = 0;
  bool is_looking = false;  // One waiter at a time looks for room, without the mutex.
};

Ledger& TheLedger() {
  static auto* const kLedger = new Ledger;
  return *kLedger;
}

thread_local const PatientCall* current_call = nullptr;
thread_local int own_holds = 0;

bool IsBound(Kind kind) { return kind != Kind::kNeeded && kind != Kind::kNeededAtOnce; }

bool FindRoom(int64_t bytes, Kind kind, bool is_last_chance) {
  if (kind == Kind::kUnlikely) return bytes + kMemoryMargin <= AvailableMemory();
  return MakeRoom(bytes, kind == Kind::kNeeded && is_last_chance ? Sacrifice::kAnythingIdle
                                                                 : Sacrifice::kRecoverable);
}

// Whether the bytes are granted, or CANCELLED. The lock is held before and after.
absl::StatusOr<bool> AwaitRoom(int64_t bytes, Kind kind, std::unique_lock<std::mutex>& lock) {
  Ledger& ledger = TheLedger();
  std::list<Waiter>& line = ledger.line;
  const bool can_wait = current_call != nullptr && kind != Kind::kNeededAtOnce;
  const auto self = line.insert(
      own_holds > 0 ? std::ranges::find(line, 0, &Waiter::holds) : line.end(), {bytes, own_holds});
  ledger.working_holds -= own_holds;
  const absl::Cleanup leave = [&] {
    ledger.working_holds += own_holds;
    line.erase(self);
    ledger.changed.notify_all();
  };
  for (;; ledger.changed.wait_for(lock, kLookAgain)) {
    if (can_wait && current_call->has_left()) return absl::CancelledError("the client left");
    if (ledger.is_looking) continue;
    if (can_wait && !std::ranges::all_of(line.begin(), self, &Waiter::is_stuck)) continue;

    const int64_t releases = ledger.releases;
    const int64_t with_others = bytes + ledger.unfilled_bytes;
    const bool is_alone = ledger.working_holds == 0;
    std::optional<int64_t> job_bytes;
    {
      ledger.is_looking = true;
      lock.unlock();
      const absl::Cleanup relock = [&] {
        lock.lock();
        ledger.is_looking = false;
      };
      if (current_call != nullptr) job_bytes = current_call->job_bytes();
      if (FindRoom(with_others + job_bytes.value_or(0), kind,
                   !can_wait || (is_alone && !job_bytes)))
        return true;
    }
    if (!can_wait) return IsBound(kind);
    self->is_stuck = is_alone && releases == ledger.releases;
    const bool can_others_end = std::ranges::any_of(
        line, [](const Waiter& each) { return each.holds > 0 && !each.is_stuck; });
    if (!self->is_stuck || can_others_end) continue;
    if (job_bytes && (kind == Kind::kNeeded || kind == Kind::kLikely)) continue;
    if (!IsBound(kind)) return false;
    // Without room, it must not add to what the others hold.
    if (line.front().holds == 0) return true;
  }
}

}  // namespace

PatientCall::PatientCall(std::function<bool()> has_left,
                         std::function<std::optional<int64_t>()> job_bytes)
    : has_left(std::move(has_left)), job_bytes(std::move(job_bytes)) {
  current_call = this;
}

PatientCall::~PatientCall() { current_call = nullptr; }

BlockedCall::BlockedCall() {
  const std::scoped_lock lock(TheLedger().mutex);
  TheLedger().working_holds -= own_holds;
}

BlockedCall::~BlockedCall() {
  const std::scoped_lock lock(TheLedger().mutex);
  TheLedger().working_holds += own_holds;
}

absl::StatusOr<MemoryReservation> MemoryReservation::Reserve(double bytes,
                                                             absl::string_view purpose, Kind kind) {
  Ledger& ledger = TheLedger();
  if (bytes <= kMostUnchecked || bytes < static_cast<double>(MemoryLimit())) {
    const auto whole = static_cast<int64_t>(bytes);
    std::unique_lock lock(ledger.mutex);
    if (whole <= kMostUnchecked && ledger.unchecked_bytes + whole <= kAllUnchecked)
      return MemoryReservation(whole, /*is_checked=*/false);
    // A small need may have to wait for other calls, but it never fails.
    if (whole <= kMostUnchecked && kind == Kind::kNeeded) kind = Kind::kPossible;
    const absl::StatusOr<bool> is_granted = AwaitRoom(whole, kind, lock);
    if (!is_granted.ok()) return is_granted.status();
    if (*is_granted) return MemoryReservation(whole, /*is_checked=*/true);
  }
  return OutOfMemory(absl::StrFormat(
      "%s needs about %s of memory, and the server has %s left", purpose, SizeText(bytes),
      SizeText(std::max<int64_t>(AvailableMemory() - kMemoryMargin - total(), 0))));
}

absl::Status MemoryReservation::Check(double bytes, absl::string_view purpose) {
  return Reserve(bytes, purpose).status();
}

int64_t MemoryReservation::total() {
  Ledger& ledger = TheLedger();
  const std::scoped_lock lock(ledger.mutex);
  int64_t bytes = ledger.unfilled_bytes;
  for (const Waiter& waiter : ledger.line) bytes += waiter.is_stuck ? waiter.bytes : 0;
  return bytes;
}

// The caller holds the ledger's mutex.
MemoryReservation::MemoryReservation(int64_t bytes, bool is_checked)
    : unfilled_bytes_(bytes), is_checked_(is_checked) {
  Ledger& ledger = TheLedger();
  (is_checked ? ledger.unfilled_bytes : ledger.unchecked_bytes) += bytes;
  // Small ones come and go all the time, and waiting for them would gain nothing.
  if (!is_checked_) return;
  ++ledger.working_holds;
  ++own_holds;
}

MemoryReservation::MemoryReservation(MemoryReservation&& other) noexcept
    : unfilled_bytes_(other.unfilled_bytes_),
      is_checked_(other.is_checked_),
      is_live_(std::exchange(other.is_live_, false)) {}

MemoryReservation::~MemoryReservation() {
  if (!is_live_) return;
  Ledger& ledger = TheLedger();
  const std::scoped_lock lock(ledger.mutex);
  (is_checked_ ? ledger.unfilled_bytes : ledger.unchecked_bytes) -= unfilled_bytes_;
  if (!is_checked_) return;
  --ledger.working_holds;
  --own_holds;
  ++ledger.releases;
  ledger.changed.notify_all();
}

void MemoryReservation::MarkFilled(int64_t bytes) {
  bytes = std::min(bytes, unfilled_bytes_);
  if (bytes == 0 || !is_checked_) return;
  const std::scoped_lock lock(TheLedger().mutex);
  unfilled_bytes_ -= bytes;
  TheLedger().unfilled_bytes -= bytes;
  TheLedger().changed.notify_all();
}

}  // namespace h2bem::server
