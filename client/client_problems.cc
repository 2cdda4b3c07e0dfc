// Client: solving problems.

#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/messages/convert.h"
#include "client/messages/jobs.h"
#include "client/messages/new_fields.h"
#include "client/messages/problems.h"
#include "client/messages/sweep_part.h"
#include "client/rpc/connection.h"
#include "client/rpc/follow_job.h"
#include "client/rpc/revision.h"
#include "h2bem/v1/problem_service.grpc.pb.h"

namespace h2bem::client {
namespace {

using Stub = v1::ProblemService::Stub;

JobInfo JobIn(const v1::Job& job) { return FromMessage(job); }
JobInfo JobIn(const v1::SolveResponse& response) { return FromMessage(response.job()); }

// Leaves the call as soon as it names its job.
template <class Spec, class Request, class Response>
absl::StatusOr<JobInfo> Detach(const Connection& connection,
                               StreamMethod<Stub, Request, Response> method, const Spec& spec,
                               const CallOptions& call,
                               std::vector<NewField> (*new_fields)(const Request&) = NewFieldsOf) {
  CLIENT_ASSIGN_OR_RETURN(Request request, ToMessage(spec));
  request.set_detached(true);
  const CallLimits limits(call);
  CLIENT_RETURN_IF_ERROR(CheckServerKnows(connection, new_fields(request), limits));
  std::optional<JobInfo> job;
  const absl::Status status =
      connection.ReadStream(method, request, limits, [&](const Response& response) {
        job = JobIn(response);
        return absl::CancelledError();
      });
  if (job) return *std::move(job);
  return status.ok() ? absl::InternalError("the server named no job") : status;
}

// Deletes the solutions that an abandoned call may have made, in their order, until one is not
// there. It is only a courtesy, since they expire on the server.
void DeleteUnclaimed(const Client& client, std::span<const std::string> names) {
  const Client impatient = client.RetryingFor(std::chrono::seconds(0));
  const CallLimits limits({.timeout = std::chrono::seconds(2)});
  for (const std::string& name : names) {
    if (!impatient.DeleteSolution(name, limits.remaining()).ok()) return;
  }
}

template <class Spec, class Request>
absl::StatusOr<MemoryEstimate> Estimate(const Connection& connection,
                                        UnaryMethod<Stub, Request, v1::MemoryEstimate> method,
                                        const Spec& spec, const CallOptions& call) {
  CLIENT_ASSIGN_OR_RETURN(const Request request, ToMessage(spec));
  const CallLimits limits(call);
  v1::MemoryEstimate estimate;
  CLIENT_RETURN_IF_ERROR(connection.Persist(limits, [&] {
    const absl::Status status = CheckServerKnows(connection, NewFieldsOf(request), limits);
    return status.ok() ? connection.CallOnce(method, request, limits, estimate) : status;
  }));
  return FromMessage(estimate);
}

}  // namespace

absl::StatusOr<std::vector<SolutionInfo>> Client::Solve(
    const ProblemSpec& spec, const JobObserver& observer,
    const std::function<absl::Status(const SolutionInfo&)>& on_solution,
    const CallOptions& call) const {
  const CallLimits limits(call);
  Retry retry = StartRetry(limits);
  std::vector<size_t> steps(spec.step_count());
  std::iota(steps.begin(), steps.end(), 0);
  std::vector<SolutionInfo> solutions;
  absl::Status taken;
  JobInfo job;
  std::vector<std::string> unclaimed;
  // Without a callback, a caller that gets an error has heard of no solution.
  const bool is_heard = observer || on_solution;
  const auto receive = [&](const v1::SolveResponse& response) {
    unclaimed.insert(unclaimed.end(), response.solution_names().begin(),
                     response.solution_names().end());
    job = FromMessage(response.job());
    if (!job.has_ended()) retry.Reached();
    if (observer) observer(job);
    if (job.solution) {
      retry.Progressed();
      solutions.push_back(*job.solution);
      if (is_heard) std::erase(unclaimed, job.solution->name);
      if (on_solution) taken = on_solution(*job.solution);
    }
    return taken;
  };
  while (true) {
    const ProblemSpec part = NextPartOfSweep(spec, std::span(steps).subspan(solutions.size()));
    const size_t end_of_part = solutions.size() + part.step_count();
    CLIENT_ASSIGN_OR_RETURN(const v1::SolveRequest request, ToMessage(part));
    absl::Status status = CheckServerKnows(*connection_, NewFieldsOf(request), limits);
    if (status.ok()) status = connection_->ReadStream(&Stub::Solve, request, limits, receive);
    if (taken.ok() && solutions.size() == steps.size()) return solutions;
    const auto give_up = [&](absl::Status why) {
      if (!spec.detached && !absl::IsUnavailable(status)) DeleteUnclaimed(*this, unclaimed);
      return why;
    };
    if (!taken.ok()) return give_up(taken);
    if (status.ok() && solutions.size() == end_of_part) continue;
    if (status.ok() || solutions.size() > end_of_part) {
      return absl::InternalError("the server did not send one solution for each step");
    }
    // Detached jobs may have outlived the call, and each request makes new ones.
    if (spec.detached || HasFailedForGood(job) || !retry.Again(status)) return give_up(status);
    unclaimed.clear();
  }
}

absl::StatusOr<SolutionInfo> Client::ComputeCapacitance(const CapacitanceSpec& spec,
                                                        const JobObserver& observer,
                                                        const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::ComputeCapacitanceRequest request, ToMessage(spec));
  const CallLimits limits(call);
  std::vector<std::string> unclaimed;
  const auto observe = [&](const JobInfo& job) {
    unclaimed = {job.target};
    if (observer) observer(job);
  };
  absl::StatusOr<JobInfo> job =
      FollowJob(*connection_, &Stub::ComputeCapacitance, request, observe, call,
                /*is_repeatable=*/!spec.detached, NewFieldsOf(request));
  if (job.ok() && job->solution) {
    const absl::Status status = DownloadCapacitance(*job->solution, limits.remaining());
    if (!status.ok()) job = status;
  }
  if (!job.ok() && !spec.detached && !absl::IsUnavailable(job.status()))
    DeleteUnclaimed(*this, unclaimed);
  CLIENT_RETURN_IF_ERROR(job.ok() ? job->error : job.status());
  if (!job->solution) return absl::InternalError("the job ended without a solution");
  return *std::move(job->solution);
}

absl::StatusOr<JobInfo> Client::SolveDetached(const ProblemSpec& spec,
                                              const CallOptions& call) const {
  if (spec.step_count() > 1 || spec.adaptive)
    return Detach(*connection_, &Stub::SolveSweep, spec, call, NewFieldsOfSweepJob);
  return Detach(*connection_, &Stub::Solve, spec, call);
}

absl::StatusOr<JobInfo> Client::ComputeCapacitanceDetached(const CapacitanceSpec& spec,
                                                           const CallOptions& call) const {
  return Detach(*connection_, &Stub::ComputeCapacitance, spec, call);
}

absl::StatusOr<MemoryEstimate> Client::EstimateSolve(const ProblemSpec& spec,
                                                     const CallOptions& call) const {
  return Estimate(*connection_, &Stub::EstimateSolve, spec, call);
}

absl::StatusOr<MemoryEstimate> Client::EstimateCapacitance(const CapacitanceSpec& spec,
                                                           const CallOptions& call) const {
  return Estimate(*connection_, &Stub::EstimateCapacitance, spec, call);
}

}  // namespace h2bem::client
