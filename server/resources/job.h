#ifndef SERVER_RESOURCES_JOB_H_
#define SERVER_RESOURCES_JOB_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "engine/base/progress.h"
#include "server/resources/resources.h"
#include "server/resources/stored_solution.h"
#include "server/resources/sweep.h"

namespace h2bem::server {

enum class JobState : std::uint8_t { kQueued, kRunning, kSucceeded, kFailed, kCancelled };

// A job at one moment.
struct JobSnapshot {
  std::string name;
  std::string target;  // The name of the operator, the solution or the sweep that it makes.
  JobState state = JobState::kQueued;
  bool detached = false;
  bool reused = false;       // The target existed already.
  int32_t fatal_starts = 0;  // How often a server has died while it ran this job.

  int queue_position = 0;  // It counts from 1 while the job is queued, and is otherwise 0.
  bool waiting_for_memory = false;
  Phase phase = Phase::kTrees;  // This and its fraction count only while the job runs.
  double phase_fraction = 0;
  int iteration = 0;
  double residual = 0;
  RefinementProgress refinement;

  absl::Time create_time;
  std::optional<absl::Time> start_time;
  std::optional<absl::Time> end_time;

  absl::Status error;  // The cause, in the states kFailed and kCancelled.
  // One of these two is set in the state kSucceeded, unless it is a sweep.
  std::shared_ptr<const OperatorDescription> result;
  std::shared_ptr<const SolutionDescription> solution;
  std::shared_ptr<const SweepDescription> sweep;  // A sweep has it in every state.

  bool has_ended() const { return state != JobState::kQueued && state != JobState::kRunning; }
  friend bool operator==(const JobSnapshot&, const JobSnapshot&) = default;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_JOB_H_
