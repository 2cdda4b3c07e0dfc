// How calls share the memory that jobs leave them.
//
// A call reserves what it is about to fill. If there is no room, it waits in line for as long as
// another call holds a reservation or a job runs, since both will end. Calls that hold memory
// already stand first, and one that waits only for a job lets the others pass. With nothing left to
// wait for, it fails.

#ifndef SERVER_BASE_MEMORY_RESERVATION_H_
#define SERVER_BASE_MEMORY_RESERVATION_H_

#include <cstdint>
#include <functional>
#include <optional>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace h2bem::server {

// Lets the reservations of this thread wait, for as long as it lives.
class PatientCall {
 public:
  // `job_bytes` gives what the running job has yet to fill, or nothing if none runs.
  PatientCall(std::function<bool()> has_left, std::function<std::optional<int64_t>()> job_bytes);
  PatientCall(const PatientCall&) = delete;
  PatientCall& operator=(const PatientCall&) = delete;
  ~PatientCall();

  const std::function<bool()> has_left;
  const std::function<std::optional<int64_t>()> job_bytes;
};

// While it lives, nobody waits for this thread's reservations. It goes around a wait for another
// call, which may be in the line itself.
class BlockedCall {
 public:
  BlockedCall();
  BlockedCall(const BlockedCall&) = delete;
  BlockedCall& operator=(const BlockedCall&) = delete;
  ~BlockedCall();
};

// It stays on the thread that made it. `bytes` is a double, so that a product of a client's numbers
// cannot overflow on its way here.
class MemoryReservation {
 public:
  enum class Kind : std::uint8_t {
    kNeeded,
    kNeededAtOnce,  // It never waits, and makes room only from what can be brought back.
    // These are for an upper bound of the need, and are granted even without room once there is
    // nothing to wait for. kPossible does not wait for a job, and kUnlikely does not evict either.
    kLikely,
    kPossible,
    kUnlikely,
  };

  // RESOURCE_EXHAUSTED names `purpose` and both sizes. CANCELLED if the client leaves.
  static absl::StatusOr<MemoryReservation> Reserve(double bytes, absl::string_view purpose,
                                                   Kind kind = Kind::kNeeded);

  // Waits and fails as Reserve does, but keeps no reservation.
  static absl::Status Check(double bytes, absl::string_view purpose);

  // The bytes that a job must leave free: what all reservations have yet to fill, and the needs of
  // the calls that waited for the last job.
  static int64_t total();

  MemoryReservation(MemoryReservation&& other) noexcept;
  MemoryReservation& operator=(MemoryReservation&&) = delete;
  ~MemoryReservation();

  // Says that so many bytes, or all, now show in the process's own use. Others still wait for it.
  void MarkFilled(int64_t bytes);
  void MarkFilled() { MarkFilled(unfilled_bytes_); }

 private:
  MemoryReservation(int64_t bytes, bool is_checked);

  int64_t unfilled_bytes_;
  bool is_checked_;  // If false, the bytes came from the margin, with no look at what is free.
  bool is_live_ = true;
};

}  // namespace h2bem::server

#endif  // SERVER_BASE_MEMORY_RESERVATION_H_
