// Client: sweeps that run as one job.

#include <chrono>
#include <span>
#include <string>

#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/messages/jobs.h"
#include "client/messages/new_fields.h"
#include "client/messages/problems.h"
#include "client/rpc/connection.h"
#include "client/rpc/follow_job.h"
#include "client/rpc/revision.h"
#include "h2bem/v1/job_service.grpc.pb.h"
#include "h2bem/v1/problem_service.grpc.pb.h"

namespace h2bem::client {
namespace {

// Reads a sweep's job, and hands on each solution once, however many calls that takes.
class SweepReader {
 public:
  SweepReader(const Client& client, const JobObserver& observer, const StepObserver& on_solution,
              const CallLimits& limits)
      : client_(client), observer_(observer), on_solution_(on_solution), limits_(limits) {}

  absl::Status Read(const v1::Job& message) {
    job_ = FromMessage(message);
    if (!job_.sweep) return failure_ = absl::InvalidArgumentError(job_.name + " is no sweep");
    for (; on_solution_ && taken_ < job_.sweep->solutions.size(); ++taken_) {
      const absl::StatusOr<SolutionInfo> solution =
          client_.GetSolution(job_.sweep->solutions[taken_], limits_.remaining());
      failure_ = solution.ok() ? on_solution_(*solution) : solution.status();
      CLIENT_RETURN_IF_ERROR(failure_);
    }
    if (observer_) observer_(job_);
    return absl::OkStatus();
  }

  // Deletes the solutions that the caller has not heard of. It is only a courtesy, since those of
  // an attached job expire on the server.
  void DeleteUnheard() const {
    const Client impatient = client_.RetryingFor(std::chrono::seconds(0));
    const CallLimits limits({.timeout = std::chrono::seconds(2)});
    const absl::StatusOr<JobInfo> job = impatient.CancelJob(job_.name, limits.remaining());
    if (!job.ok() || !job->sweep) return;
    for (const std::string& name : std::span(job->sweep->solutions).subspan(taken_))
      impatient.DeleteSolution(name, limits.remaining()).IgnoreError();
  }

  const JobInfo& job() const { return job_; }
  // Whether the job has ended for good, and all its solutions were handed on.
  bool is_complete() const {
    return failure_.ok() && (job_.state == JobState::kSucceeded || HasFailedForGood(job_));
  }
  const absl::Status& failure() const { return failure_; }

 private:
  const Client& client_;
  const JobObserver& observer_;
  const StepObserver& on_solution_;
  const CallLimits& limits_;
  JobInfo job_;
  size_t taken_ = 0;
  absl::Status failure_;
};

absl::Status EarlyEnd(const absl::Status& of_call, const JobInfo& job) {
  if (!of_call.ok()) return of_call;
  return job.has_ended() ? job.error : absl::InternalError("the server left a job before its end");
}

}  // namespace

absl::StatusOr<SweepInfo> Client::SolveSweep(const ProblemSpec& spec, const JobObserver& observer,
                                             const StepObserver& on_solution,
                                             const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::SolveRequest request, ToMessage(spec));
  const CallLimits limits(call);
  CLIENT_RETURN_IF_ERROR(CheckServerKnows(*connection_, NewFieldsOfSweepJob(request), limits));
  SweepReader reader(*this, observer, on_solution, limits);
  const absl::Status status =
      connection_->ReadStream(&v1::ProblemService::Stub::SolveSweep, request, limits,
                              [&](const v1::Job& message) { return reader.Read(message); });
  const JobInfo& job = reader.job();
  if (reader.is_complete() && job.error.ok() && job.sweep) return *job.sweep;
  if (!spec.detached && !job.name.empty() && !absl::IsUnavailable(status)) reader.DeleteUnheard();
  return EarlyEnd(status, job);
}

absl::StatusOr<JobInfo> Client::WatchSweep(const std::string& name, const JobObserver& observer,
                                           const StepObserver& on_solution,
                                           const CallOptions& call) const {
  const CallLimits limits(call);
  Retry retry = StartRetry(limits);
  SweepReader reader(*this, observer, on_solution, limits);
  v1::WatchJobRequest request;
  request.set_name(name);
  while (true) {
    const absl::Status status = connection_->ReadStream(&v1::JobService::Stub::WatchJob, request,
                                                        limits, [&](const v1::Job& message) {
                                                          if (!message.has_error()) retry.Reached();
                                                          return reader.Read(message);
                                                        });
    CLIENT_RETURN_IF_ERROR(reader.failure());
    if (reader.is_complete()) return reader.job();
    if (absl::Status why = EarlyEnd(status, reader.job()); !retry.Again(why)) return why;
  }
}

}  // namespace h2bem::client
