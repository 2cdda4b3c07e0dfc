// Whether a job can never fit in memory, must wait, or may start.

#ifndef SERVER_JOBS_ADMISSION_H_
#define SERVER_JOBS_ADMISSION_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/estimate/estimate.h"
#include "engine/base/progress.h"
#include "server/resources/operator_store.h"
#include "server/resources/reclaimer.h"

namespace h2bem::server {

// What is known of a job's memory. An estimate takes time, so it is made only if a generous bound
// leaves a doubt. Not thread-safe.
struct MemoryNeed {
  struct Estimate {
    MemoryEstimate memory;
    std::vector<std::string> operators;  // The operators that the job reuses if they exist.
  };

  double generous_bytes = 0;
  std::function<absl::StatusOr<Estimate>(Progress&)> estimator;
  std::optional<Estimate> estimate = std::nullopt;

  // Makes the estimate, unless that has been done.
  absl::Status Refine(Progress& progress);
};

// Thread-safe.
class Admission {
 public:
  // The memory that the process uses now counts as never available to a job.
  Admission(OperatorStore& operators, const Reclaimer& reclaimer);

  // The most bytes that a job could ever get, and those that it could get now.
  int64_t capacity() const;
  int64_t available() const;

  // RESOURCE_EXHAUSTED, with the need and with advice, if the job can never fit.
  absl::Status Screen(MemoryNeed& need, Progress& progress) const;

  // The bytes that the job will add, once there is room for them. Unset if it must wait. Fails like
  // Screen.
  absl::StatusOr<std::optional<int64_t>> Admit(MemoryNeed& need, Progress& progress);

  // How much of `admitted_bytes` the job that was admitted last has yet to fill, roughly.
  int64_t Unfilled(int64_t admitted_bytes) const;

  // RESOURCE_EXHAUSTED, with advice, if a job's peak exceeds the capacity.
  absl::Status CheckCapacity(int64_t peak_bytes, bool is_floor) const;

 private:
  absl::StatusOr<std::optional<int64_t>> FindRoom(MemoryNeed& need, Progress& progress) const;
  int64_t BusyBytes() const;

  OperatorStore& operators_;
  const Reclaimer& reclaimer_;
  int64_t base_bytes_;
  std::atomic<int64_t> busy_bytes_at_start_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_JOBS_ADMISSION_H_
