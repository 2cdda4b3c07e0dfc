#ifndef CLIENT_RPC_FOLLOW_JOB_H_
#define CLIENT_RPC_FOLLOW_JOB_H_

#include <span>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/job.h"
#include "client/messages/jobs.h"
#include "client/rpc/connection.h"
#include "client/rpc/revision.h"

namespace h2bem::client {

// Whether the job itself has failed or was cancelled, so that asking again would undo somebody's
// decision. A server that stops ends its jobs with UNAVAILABLE, and that says nothing of them.
inline bool HasFailedForGood(const JobInfo& job) {
  return !job.error.ok() && !absl::IsUnavailable(job.error);
}

// Reads a stream of jobs, and returns the last, in whatever final state. After an interruption it
// sends the request again, if that `is_repeatable`. The server must know its `new_fields`.
template <class Stub, class Request>
absl::StatusOr<JobInfo> FollowJob(const Connection& connection,
                                  StreamMethod<Stub, Request, v1::Job> method,
                                  const Request& request, const JobObserver& observer,
                                  const CallOptions& call, bool is_repeatable = true,
                                  std::span<const NewField> new_fields = {}) {
  const CallLimits limits(call);
  Retry retry = connection.StartRetry(limits);
  while (true) {
    JobInfo job;
    absl::Status status = CheckServerKnows(connection, new_fields, limits);
    if (status.ok()) {
      status = connection.ReadStream(method, request, limits, [&](const v1::Job& message) {
        job = FromMessage(message);
        if (!job.has_ended()) retry.Reached();
        if (observer) observer(job);
        return absl::OkStatus();
      });
    }
    if (job.state == JobState::kSucceeded || HasFailedForGood(job)) return job;
    if (status.ok()) {
      if (!job.has_ended()) return absl::InternalError("the server left a job before its end");
      // Only a detached job starts again when its server does.
      if (!job.detached) return job;
      status = job.error;
    }
    if (!is_repeatable || !retry.Again(status)) return status;
  }
}

}  // namespace h2bem::client

#endif  // CLIENT_RPC_FOLLOW_JOB_H_
