// JobQueue: its thread.

#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <utility>
#include <vector>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/base/log.h"
#include "server/base/log_scope.h"
#include "server/jobs/job_queue.h"

namespace h2bem::server {

void JobQueue::RunJobs() {
  // Linux gives each thread its own priority, and the workers that this one starts inherit it.
  if (options_.niceness > 0)
    setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, 0) + options_.niceness);
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [this] { return stopped_ || !queued_.empty(); });
    if (stopped_) return;
    const int64_t created = created_count_;
    if (const std::shared_ptr<Job> job = AdmitNext(lock)) {
      Run(job, lock);
      lock.unlock();
      ReturnFreedMemory();
      lock.lock();
    } else {
      // Memory comes free without notice.
      changed_.wait_for(lock, std::chrono::milliseconds(100),
                        [&] { return stopped_ || created_count_ != created; });
    }
  }
}

std::shared_ptr<JobQueue::Job> JobQueue::AdmitNext(std::unique_lock<std::mutex>& lock) {
  for (const std::shared_ptr<Job>& job : std::vector(queued_.begin(), queued_.end())) {
    if (job->record.has_ended()) continue;
    std::optional<int64_t> bytes = 0;
    absl::Status status;
    if (const auto admit = job->plan.admit) {
      const LogScope scope(job->record.name);
      lock.unlock();
      status = CatchExceptions([&]() -> absl::Status {
        H2BEM_ASSIGN_OR_RETURN(bytes, admit(job->progress));
        return absl::OkStatus();
      });
      lock.lock();
      if (job->record.has_ended()) continue;
      if (!bytes && !job->record.waiting_for_memory) Log(LogLevel::kInfo, "waits for memory");
    }
    job->record.waiting_for_memory = !bytes;
    if (!bytes) continue;
    std::erase(queued_, job);
    if (status.ok()) {
      running_bytes_ = *bytes;
      return job;
    }
    End(*job, JobState::kFailed, status);
  }
  return nullptr;
}

void JobQueue::Run(const std::shared_ptr<Job>& job, std::unique_lock<std::mutex>& lock) {
  running_ = job;
  JobSnapshot& record = job->record;
  const JobSnapshot unstarted = record;
  record.state = JobState::kRunning;
  if (!record.start_time) record.start_time = absl::Now();
  const LogScope scope(record.name);
  Log(LogLevel::kInfo, "started: {}", record.target);
  JobPlan plan = std::exchange(job->plan, {});
  changed_.notify_all();

  lock.unlock();
  JobSnapshot outcome;
  OperatorStore::Handle made;
  bool goes_on = false;
  absl::Status status = CatchExceptions([&]() -> absl::Status {
    // A server that dies can write nothing, so the start counts as fatal until the job has ended.
    JobSnapshot if_fatal = unstarted;
    ++if_fatal.fatal_starts;
    SaveOrLog(if_fatal, plan.request);
    H2BEM_ASSIGN_OR_RETURN(JobPlan::Result result, plan.work(job->progress));
    H2BEM_RETURN_IF_ERROR(job->progress.status());
    if (auto* turn = std::get_if<SweepTurn>(&result)) {
      if (turn->solution) {
        H2BEM_RETURN_IF_ERROR(
            Keep(*std::move(turn->solution), unstarted.detached, job->progress, outcome, made));
      }
      outcome.sweep = turn->sweep;
      goes_on = !turn->is_last;
      return absl::OkStatus();
    }
    return Keep(std::move(result), unstarted.detached, job->progress, outcome, made);
  });
  if (!goes_on) {
    // They hold the mesh, which is better freed outside the lock.
    plan.work = nullptr;
    plan.admit = nullptr;
  }
  lock.lock();

  running_ = nullptr;
  running_bytes_ = 0;
  // Its last client left while it was being stored, so nobody would ever delete it.
  if (outcome.solution != nullptr && !record.detached && !job->cancel_reason.ok()) {
    solutions_.Delete("", std::exchange(outcome.solution, nullptr)->name).IgnoreError();
    status = job->cancel_reason;
  }
  if (status.ok() && outcome.sweep != nullptr) {
    record.sweep = outcome.sweep;
    if (outcome.solution != nullptr) record.fatal_starts = 0;
  } else {
    record.result = outcome.result;
    record.solution = outcome.solution;
  }
  if (job->client_count > 0) job->made = std::move(made);
  if (status.ok() && goes_on) {
    QueueNextTurn(job, std::move(plan));
  } else if (status.ok()) {
    End(*job, JobState::kSucceeded, status);
  } else if (job->cancel_reason.ok()) {
    End(*job, JobState::kFailed, status);
  } else {
    if (job->cancel_reason == ShuttingDown()) SaveOrLog(unstarted, plan.request);
    End(*job, JobState::kCancelled, job->cancel_reason);
  }
}

void JobQueue::QueueNextTurn(const std::shared_ptr<Job>& job, JobPlan plan) {
  job->record.state = JobState::kQueued;
  job->progress.Report({});
  SaveOrLog(job->record, plan.request);
  if (stopped_ && job->cancel_reason.ok()) job->cancel_reason = ShuttingDown();
  if (!job->cancel_reason.ok()) {
    End(*job, JobState::kCancelled, job->cancel_reason);
    return;
  }
  job->plan = std::move(plan);
  queued_.push_back(job);
  changed_.notify_all();
}

absl::Status JobQueue::Keep(JobPlan::Result result, bool detached, const Progress& progress,
                            JobSnapshot& outcome, OperatorStore::Handle& made) {
  if (auto* solved = std::get_if<StoredSolution>(&result)) {
    solved->expires = !detached;
    if (detached && options_.archive != nullptr)
      H2BEM_RETURN_IF_ERROR(options_.archive->SaveSolution(*solved));
    outcome.solution = std::make_shared<const SolutionDescription>(solved->description);
    solutions_.Insert(outcome.solution->name,
                      std::make_shared<const StoredSolution>(std::move(*solved)));
    return absl::OkStatus();
  }
  if (auto* assembled = std::get_if<StoredOperator>(&result)) {
    H2BEM_ASSIGN_OR_RETURN(made, operators_.Insert(std::move(*assembled), progress));
  } else {
    made = std::get<OperatorStore::Handle>(std::move(result));
  }
  outcome.result = std::make_shared<const OperatorDescription>(made->description);
  return absl::OkStatus();
}

}  // namespace h2bem::server
