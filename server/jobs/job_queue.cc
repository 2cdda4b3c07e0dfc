#include "server/jobs/job_queue.h"

#include <algorithm>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/base/limits.h"
#include "server/base/log.h"
#include "server/base/log_scope.h"
#include "server/base/names.h"

namespace h2bem::server {
namespace {

absl::Status CheckQueueLength(int64_t length, const JobQueueOptions& options) {
  return CheckLimit("the queue is full: with this request its length", length, options.max_queued,
                    "--max-queued-jobs");
}

}  // namespace

JobQueue::Client::Client(JobQueue& queue, std::shared_ptr<Job> job)
    : queue_(&queue), job_(std::move(job)) {
  ++job_->client_count;
}

JobQueue::Client::~Client() {
  if (job_ == nullptr) return;
  OperatorStore::Handle released;  // It outlives the lock, in case it is the last handle.
  const std::scoped_lock lock(queue_->mutex_);
  if (--job_->client_count > 0) return;
  released = std::move(job_->made);
  if (!job_->record.detached)
    queue_->RequestCancel(job_, absl::CancelledError("the job's last client left"));
}

JobSnapshot JobQueue::Client::Read() const {
  const std::scoped_lock lock(queue_->mutex_);
  return queue_->Snapshot(*job_);
}

JobSnapshot JobQueue::Client::AwaitChange(const JobSnapshot& seen, absl::Duration timeout) const {
  std::unique_lock lock(queue_->mutex_);
  JobSnapshot now;
  queue_->changed_.wait_for(lock, absl::ToChronoNanoseconds(timeout), [&] {
    now = queue_->Snapshot(*job_);
    return now.state != seen.state || now.queue_position != seen.queue_position ||
           now.sweep != seen.sweep;
  });
  return now;
}

JobQueue::JobQueue(OperatorStore& operators, Store<StoredSolution>& solutions,
                   JobQueueOptions options)
    : operators_(operators),
      solutions_(solutions),
      options_(std::move(options)),
      runner_([this] { RunJobs(); }) {}

JobQueue::~JobQueue() {
  Stop();
  runner_.join();
}

absl::StatusOr<JobQueue::Client> JobQueue::Submit(JobPlan plan, bool detached) {
  const std::scoped_lock lock(mutex_);
  if (stopped_) return ShuttingDown();
  if (std::shared_ptr<Job> joined = FindMaking(plan.target, plan.revives)) {
    JobSnapshot record = joined->record;
    record.detached |= detached;
    if (!joined->record.detached) H2BEM_RETURN_IF_ERROR(Save(record, plan.request));
    joined->record.detached = record.detached;
    return Client(*this, std::move(joined));
  }
  auto job = std::make_shared<Job>();
  // The count orders the names. The random part keeps another server from using one again.
  job->record.name = absl::StrFormat("%s/%010d-%s", kJobs, ++created_count_, RandomId());
  job->record.target = plan.target;
  job->record.detached = detached;
  job->record.sweep = plan.sweep;
  job->record.create_time = absl::Now();
  if (!TakeExisting(plan, *job))
    H2BEM_RETURN_IF_ERROR(CheckQueueLength(std::ssize(queued_) + 1, options_));
  H2BEM_RETURN_IF_ERROR(Save(job->record, plan.request));
  Enter(job, std::move(plan));
  return Client(*this, std::move(job));
}

absl::Status JobQueue::CheckRoom(int64_t jobs) const {
  return CheckQueueLength(load().queued + jobs, options_);
}

bool JobQueue::IsMaking(const std::string& target) const {
  const std::scoped_lock lock(mutex_);
  return FindMaking(target, /*or_reviving=*/true) != nullptr;
}

void JobQueue::Restore(const JobSnapshot& record, absl::StatusOr<JobPlan> plan) {
  const std::scoped_lock lock(mutex_);
  constexpr size_t kDigits = 10;
  if (int64_t count = 0; absl::SimpleAtoi(record.name.substr(kJobs.size() + 1, kDigits), &count)) {
    created_count_ = std::max(created_count_, count);
  }
  const auto job = std::make_shared<Job>();
  job->record = record;
  jobs_.emplace(record.name, job);
  if (record.has_ended()) {
    AddFinished(record.name);
  } else if (!plan.ok()) {
    End(*job, JobState::kFailed, plan.status());
  } else {
    job->record.state = JobState::kQueued;
    job->record.start_time.reset();
    const bool is_done = TakeExisting(*plan, *job);
    job->made = nullptr;
    if (is_done || record.fatal_starts < kMaxFatalStarts) {
      Enter(job, *std::move(plan));
    } else {
      End(*job, JobState::kFailed,
          absl::InternalError(absl::StrCat(
              "the server crashed or was killed ", record.fatal_starts,
              " times while it ran this job, and does not start it again. Its log may say why")));
    }
  }
}

absl::StatusOr<JobQueue::Client> JobQueue::Watch(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  H2BEM_ASSIGN_OR_RETURN(std::shared_ptr<Job> job, Find(name));
  return Client(*this, std::move(job));
}

absl::StatusOr<JobQueue::Client> JobQueue::Cancel(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  H2BEM_ASSIGN_OR_RETURN(std::shared_ptr<Job> job, Find(name));
  RequestCancel(job, absl::CancelledError("a client cancelled the job"));
  return Client(*this, std::move(job));
}

absl::StatusOr<JobSnapshot> JobQueue::Get(const std::string& name) const {
  const std::scoped_lock lock(mutex_);
  H2BEM_ASSIGN_OR_RETURN(const std::shared_ptr<Job> job, Find(name));
  return Snapshot(*job);
}

absl::Status JobQueue::Delete(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  H2BEM_ASSIGN_OR_RETURN(const std::shared_ptr<Job> job, Find(name));
  if (!job->record.has_ended()) {
    return WithFieldPath(absl::FailedPreconditionError(absl::StrCat(
                             "name is ", Quoted(name),
                             ": only a job that has ended can be deleted; cancel it first")),
                         "name");
  }
  if (job->record.detached && options_.archive != nullptr)
    H2BEM_RETURN_IF_ERROR(options_.archive->Remove(name));
  std::erase(finished_, name);
  jobs_.erase(name);
  return absl::OkStatus();
}

std::vector<JobSnapshot> JobQueue::List(const std::string& after, size_t count) const {
  std::vector<JobSnapshot> listed;
  const std::scoped_lock lock(mutex_);
  for (auto it = jobs_.upper_bound(after); it != jobs_.end() && listed.size() < count; ++it) {
    listed.push_back(Snapshot(*it->second));
  }
  return listed;
}

JobQueue::Load JobQueue::load() const {
  const std::scoped_lock lock(mutex_);
  const auto waits = [](const std::shared_ptr<Job>& job) { return job->record.waiting_for_memory; };
  return {std::ssize(queued_), std::ranges::count_if(queued_, waits), running_ != nullptr ? 1 : 0,
          running_bytes_, stopped_};
}

void JobQueue::Drain() {
  const std::scoped_lock lock(mutex_);
  stopped_ = true;
  for (const std::shared_ptr<Job>& job : std::exchange(queued_, {}))
    RequestCancel(job, ShuttingDown());
  changed_.notify_all();
}

void JobQueue::Stop() {
  Drain();
  const std::scoped_lock lock(mutex_);
  if (running_ != nullptr) RequestCancel(running_, ShuttingDown());
}

absl::Status JobQueue::ShuttingDown() {
  return absl::UnavailableError("the server is shutting down");
}

absl::StatusOr<std::shared_ptr<JobQueue::Job>> JobQueue::Find(const std::string& name) const {
  H2BEM_RETURN_IF_ERROR(CheckName("name", name, kJobs));
  const auto found = jobs_.find(name);
  if (found == jobs_.end()) return NameNotFound("name", name);
  return found->second;
}

std::shared_ptr<JobQueue::Job> JobQueue::FindMaking(const std::string& target,
                                                    bool or_reviving) const {
  const auto is_making = [&](const std::shared_ptr<Job>& job) {
    return job != nullptr && job->record.target == target && job->cancel_reason.ok() &&
           (or_reviving || !job->revives);
  };
  if (is_making(running_)) return running_;
  const auto found = std::ranges::find_if(queued_, is_making);
  return found == queued_.end() ? nullptr : *found;
}

bool JobQueue::TakeExisting(const JobPlan& plan, Job& job) {
  job.made = operators_.Find(plan.target);
  if (const auto solved = solutions_.Find(plan.target)) {
    job.record.solution = std::make_shared<const SolutionDescription>(solved->description);
    return job.record.reused = true;
  }
  const auto known = operators_.Get("", plan.target);
  // An evicted operator without a file must be assembled again, so it does not count as reused.
  job.record.reused = known.ok() && (job.made != nullptr || (known->is_archived && !plan.revives));
  if (job.record.reused)
    job.record.result = std::make_shared<const OperatorDescription>(known->description);
  return job.record.reused;
}

absl::Status JobQueue::Save(const JobSnapshot& record, const std::string& request) const {
  if (!record.detached || options_.archive == nullptr) return absl::OkStatus();
  return options_.archive->SaveJob(record, request);
}

void JobQueue::SaveOrLog(const JobSnapshot& record, const std::string& request) const {
  if (const absl::Status saved = Save(record, request); !saved.ok())
    Log(LogLevel::kError, "{}", saved.ToString());
}

void JobQueue::Enter(const std::shared_ptr<Job>& job, JobPlan plan) {
  jobs_.emplace(job->record.name, job);
  if (job->record.reused) {
    End(*job, JobState::kSucceeded, absl::OkStatus());
    return;
  }
  job->revives = plan.revives;
  job->plan = std::move(plan);
  queued_.push_back(job);
  changed_.notify_all();
}

JobSnapshot JobQueue::Snapshot(const Job& job) const {
  JobSnapshot snapshot = job.record;
  if (snapshot.state == JobState::kQueued) {
    const auto place = std::ranges::find(queued_, &job, &std::shared_ptr<Job>::get);
    snapshot.queue_position = static_cast<int>(place - queued_.begin()) + 1;
  } else if (snapshot.state == JobState::kRunning) {
    const Progress::Snapshot progress = job.progress.Read();
    snapshot.phase = progress.phase;
    snapshot.phase_fraction = std::min(progress.fraction, 1.0);
    snapshot.iteration = progress.iteration;
    snapshot.residual = progress.residual;
    snapshot.refinement = job.progress.ReadRefinement();
  }
  return snapshot;
}

void JobQueue::RequestCancel(const std::shared_ptr<Job>& job, absl::Status reason) {
  if (job->record.has_ended() || !job->cancel_reason.ok()) return;
  job->cancel_reason = std::move(reason);
  job->progress.Cancel();
  if (job->record.state == JobState::kQueued) {
    std::erase(queued_, job);
    End(*job, JobState::kCancelled, job->cancel_reason);
  }
}

void JobQueue::End(Job& job, JobState state, absl::Status error) {
  JobSnapshot& record = job.record;
  record.state = state;
  record.error = std::move(error);
  record.waiting_for_memory = false;
  record.end_time = absl::Now();
  const LogScope scope(record.name);
  Log(state == JobState::kFailed ? LogLevel::kWarning : LogLevel::kInfo, "ended after {:.3f} s: {}",
      absl::ToDoubleSeconds(*record.end_time - record.create_time), record.error.ToString());
  // A job that a shutdown cancelled stays in the archive as unfinished.
  if (record.error != ShuttingDown()) {
    // If this fails, its earlier file stays, and a restart runs it again or finds its result.
    SaveOrLog(record, "");
    AddFinished(record.name);
  }
  job.plan = {};
  if (options_.on_end) options_.on_end(record);
  changed_.notify_all();
}

void JobQueue::AddFinished(const std::string& name) {
  finished_.push_back(name);
  if (finished_.size() <= options_.max_finished) return;
  // Detached jobs go last, since their clients have yet to ask.
  const auto is_attached = [this](const std::string& each) {
    return !jobs_.at(each)->record.detached;
  };
  auto oldest = std::find_if(finished_.begin(), finished_.end() - 1, is_attached);
  if (oldest == finished_.end() - 1) {
    oldest = finished_.begin();
    if (options_.archive != nullptr) options_.archive->Remove(*oldest).IgnoreError();
  }
  jobs_.erase(*oldest);
  finished_.erase(oldest);
}

}  // namespace h2bem::server
