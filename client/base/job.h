#ifndef CLIENT_BASE_JOB_H_
#define CLIENT_BASE_JOB_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/base/operator.h"
#include "client/base/solution.h"
#include "client/base/sweep.h"

namespace h2bem::client {

// kUnknown stands for a value from a newer server.
enum class JobState : std::uint8_t { kUnknown, kQueued, kRunning, kSucceeded, kFailed, kCancelled };
enum class JobPhase : std::uint8_t {
  kUnknown,
  kNone,
  kTrees,
  kBases,
  kEntries,
  kPreconditioner,
  kIterations
};

// A computation in a server, as it was at one moment.
struct JobInfo {
  bool has_ended() const { return !error.ok() || state == JobState::kSucceeded; }

  std::string name;    // "jobs/ID".
  std::string target;  // The name of what it makes.
  JobState state = JobState::kUnknown;
  // A detached job runs to its end. Any other is cancelled when its last client leaves.
  bool detached = false;
  // The target existed already, so nothing was computed.
  bool reused = false;

  int32_t queue_position = 0;  // Its place while it is queued: 1 for the job that runs next.
  bool waiting_for_memory = false;
  JobPhase phase = JobPhase::kNone;
  double phase_fraction = 0;  // It runs from 0 to 1, but need not begin at 0 in kEntries.
  int32_t iteration = 0;      // This and `residual` are valid only in the phase kIterations.
  double residual = 0;

  absl::Status error;                              // OK unless the job has failed or was cancelled.
  std::optional<OperatorInfo> assembled_operator;  // It is set once an assembly has succeeded.
  std::optional<SolutionInfo> solution;            // It is set once a solve has succeeded.

  // NOLINTNEXTLINE(readability-redundant-member-init): so callers may omit it.
  std::vector<Round> rounds = {};  // Those of a refinement that have ended.
  bool estimating = false;         // Whether `phase` is that of the solve that estimates the error.
  // It is set for a sweep that runs as one job. The progress is then that of its current step.
  std::optional<SweepInfo> sweep = std::nullopt;
};

// Sees a job at once and whenever it changes, on the thread that waits for it. May be empty.
using JobObserver = std::function<void(const JobInfo&)>;

// Sees each solution of a sweep as it arrives, on the thread that waits, and may call the client.
// An error from it ends the wait. May be empty.
using StepObserver = std::function<absl::Status(const SolutionInfo&)>;

}  // namespace h2bem::client

#endif  // CLIENT_BASE_JOB_H_
