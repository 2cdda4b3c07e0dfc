// Runs assemblies and solves one at a time: each uses the whole thread budget. They go in order of
// arrival, but one that must wait for memory lets the others pass.
//
//   queued ──> running ──> succeeded: the result is in its store
//     │           ├──────> failed
//     └───────────┴──────> cancelled: by Cancel, by Stop, or because its last client left
//
// A running job that is cancelled ends only once its work has really stopped. A detached job is in
// the archive from its creation. One that a shutdown cancels stays there as unfinished. A sweep is
// queued again after each step, so that other jobs get their turns.

#ifndef SERVER_JOBS_JOB_QUEUE_H_
#define SERVER_JOBS_JOB_QUEUE_H_

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "engine/base/progress.h"
#include "server/resources/archive.h"
#include "server/resources/job.h"
#include "server/resources/operator_store.h"
#include "server/resources/store.h"

namespace h2bem::server {

// What one turn of a sweep has made.
struct SweepTurn {
  std::optional<StoredSolution> solution;
  std::shared_ptr<const SweepDescription> sweep;
  bool is_last = false;
};

// A job that is not yet in the queue.
struct JobPlan {
  using Result = std::variant<OperatorStore::Handle, StoredOperator, StoredSolution, SweepTurn>;

  std::string target;
  // These run on the queue's thread, and must return soon after `progress` is cancelled. A handle
  // is to an operator that is in its store already.
  std::function<absl::StatusOr<Result>(Progress&)> work;
  // Finds room for the job, as Admission::Admit does. It is empty for a job that never waits.
  std::function<absl::StatusOr<std::optional<int64_t>>(Progress&)> admit = nullptr;
  // NOLINTNEXTLINE(readability-redundant-member-init): so callers may omit it.
  std::string request = {};  // The packed request that a detached job's file keeps.
  // Whether it brings back an evicted operator, which then does not count as the target. A delete
  // fails such a job, so only plans that revive join it.
  bool revives = false;
  // It is set for a sweep, whose `admit` and `work` then run once for each turn.
  std::shared_ptr<const SweepDescription> sweep = nullptr;
};

struct JobQueueOptions {
  int64_t max_queued = 1000;
  // The most ended jobs that are kept. The oldest go, attached ones first.
  size_t max_finished = 1000;
  Archive* archive = nullptr;
  int niceness = 0;  // The nice increment of a job's threads, so that products come first.
  std::function<void(const JobSnapshot&)> on_end = nullptr;  // It runs under the queue's mutex.
};

// Thread-safe. Methods that take a job's name fail with INVALID_ARGUMENT or NOT_FOUND.
class JobQueue {
  struct Job;

 public:
  // One party's interest in a job. Destroying the last one cancels the job, unless that is
  // detached. Until then, an operator that it made is not evicted. It must not outlive the queue.
  class Client {
   public:
    Client(Client&&) = default;
    Client& operator=(Client&&) = delete;
    ~Client();

    JobSnapshot Read() const;
    // Reads the job once its state, its place in the queue or its sweep differs from that in
    // `seen`, or once `timeout` has passed.
    JobSnapshot AwaitChange(const JobSnapshot& seen, absl::Duration timeout) const;

   private:
    friend class JobQueue;
    // Requires the queue's mutex.
    Client(JobQueue& queue, std::shared_ptr<Job> job);

    JobQueue* queue_;
    std::shared_ptr<Job> job_;
  };

  // A job may be what kills its server, so it does not start again for ever.
  static constexpr int32_t kMaxFatalStarts = 5;

  struct Load {
    int64_t queued = 0;
    int64_t waiting_for_memory = 0;
    int64_t running = 0;
    int64_t running_bytes = 0;  // The memory with which the running job was admitted.
    bool is_stopping = false;
  };

  // Results go into the stores, which must outlive the queue.
  JobQueue(OperatorStore& operators, Store<StoredSolution>& solutions,
           JobQueueOptions options = {});
  ~JobQueue();

  // Makes sure that the plan's target comes to be. If it exists, the job has succeeded already, and
  // if a job is making it, that job is joined. Only otherwise is the work queued.
  // RESOURCE_EXHAUSTED if the queue or the disk is full, and UNAVAILABLE after Drain or Stop.
  absl::StatusOr<Client> Submit(JobPlan plan, bool detached);
  // RESOURCE_EXHAUSTED unless the queue has room for so many more.
  absl::Status CheckRoom(int64_t jobs) const;
  bool IsMaking(const std::string& target) const;

  // Takes over a job of an earlier server. Call it in the order of their names. A job that had not
  // ended runs again by `plan`, or fails: with the plan's error, or after kMaxFatalStarts.
  void Restore(const JobSnapshot& record, absl::StatusOr<JobPlan> plan);

  absl::StatusOr<Client> Watch(const std::string& name);
  // Asks the job to stop. The Client that it returns lets the caller wait for the end.
  absl::StatusOr<Client> Cancel(const std::string& name);
  absl::StatusOr<JobSnapshot> Get(const std::string& name) const;
  // FAILED_PRECONDITION unless the job has ended.
  absl::Status Delete(const std::string& name);
  // The first `count` jobs whose names come after `after`. Names are in order of creation.
  std::vector<JobSnapshot> List(const std::string& after, size_t count) const;
  Load load() const;

  // Cancels the queued jobs and refuses new ones. Does not wait.
  void Drain();
  // Does what Drain does, and cancels the running job too.
  void Stop();

 private:
  static absl::Status ShuttingDown();
  // Both do nothing unless `record` is detached, and the second only logs a failure. Hold `mutex_`,
  // unless the job was detached when it began to run: then only the queue's thread writes its file.
  absl::Status Save(const JobSnapshot& record, const std::string& request) const;
  void SaveOrLog(const JobSnapshot& record, const std::string& request) const;

  // These are defined in job_runner.cc.
  void RunJobs();
  std::shared_ptr<Job> AdmitNext(std::unique_lock<std::mutex>& lock);
  void Run(const std::shared_ptr<Job>& job, std::unique_lock<std::mutex>& lock);
  absl::Status Keep(JobPlan::Result result, bool detached, const Progress& progress,
                    JobSnapshot& outcome, OperatorStore::Handle& made);
  void QueueNextTurn(const std::shared_ptr<Job>& job, JobPlan plan);

  // These require `mutex_`.
  absl::StatusOr<std::shared_ptr<Job>> Find(const std::string& name) const;
  std::shared_ptr<Job> FindMaking(const std::string& target, bool or_reviving) const;
  bool TakeExisting(const JobPlan& plan, Job& job);
  void Enter(const std::shared_ptr<Job>& job, JobPlan plan);
  JobSnapshot Snapshot(const Job& job) const;
  void RequestCancel(const std::shared_ptr<Job>& job, absl::Status reason);
  void End(Job& job, JobState state, absl::Status error);
  void AddFinished(const std::string& name);

  OperatorStore& operators_;
  Store<StoredSolution>& solutions_;
  const JobQueueOptions options_;

  // Guards what follows and every Job. Taken before the stores'.
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::map<std::string, std::shared_ptr<Job>> jobs_;
  std::deque<std::shared_ptr<Job>> queued_;
  std::shared_ptr<Job> running_;
  int64_t running_bytes_ = 0;
  std::deque<std::string> finished_;  // Names, in the order in which the jobs ended.
  int64_t created_count_ = 0;
  bool stopped_ = false;

  std::thread runner_;
};

struct JobQueue::Job {
  JobSnapshot record;    // Snapshot adds the queue position and the progress.
  JobPlan plan;          // Empty once the job has left the queue, so that its mesh can go.
  bool revives = false;  // A copy of JobPlan::revives, which outlasts the plan.
  Progress progress;
  absl::Status cancel_reason;
  int client_count = 0;
  OperatorStore::Handle made;  // It keeps the job's operator in memory while the job has clients.
};

}  // namespace h2bem::server

#endif  // SERVER_JOBS_JOB_QUEUE_H_
