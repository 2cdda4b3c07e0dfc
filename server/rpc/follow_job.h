#ifndef SERVER_RPC_FOLLOW_JOB_H_
#define SERVER_RPC_FOLLOW_JOB_H_

#include <grpcpp/server_context.h>
#include <grpcpp/support/sync_stream.h>

#include "absl/status/statusor.h"
#include "engine/base/status_macros.h"
#include "h2bem/v1/job_service.grpc.pb.h"
#include "server/base/cancellation_relay.h"
#include "server/jobs/job_queue.h"
#include "server/resources/job.h"
#include "server/rpc/call.h"
#include "server/wire/resources.h"

namespace h2bem::server {

inline absl::StatusOr<JobSnapshot> AwaitEnd(const JobQueue::Client& client,
                                            const grpc::ServerContext& context) {
  JobSnapshot job = client.Read();
  while (!job.has_ended()) {
    if (context.IsCancelled()) return ClientLeft();
    job = client.AwaitChange(job, kPollInterval);
  }
  return job;
}

// Sends the job now and whenever it has changed, and returns it once it has ended. A change of
// state goes out at once, and progress once a poll interval.
template <class Writer>
absl::StatusOr<JobSnapshot> FollowJob(const JobQueue::Client& client,
                                      const grpc::ServerContext& context, Writer& writer) {
  JobSnapshot job = client.Read();
  while (true) {
    H2BEM_RETURN_IF_ERROR(Send(writer, ToProto(job)));
    if (job.has_ended()) return job;
    for (const JobSnapshot sent = job; job == sent; job = client.AwaitChange(sent, kPollInterval)) {
      if (context.IsCancelled()) return ClientLeft();
    }
  }
}

}  // namespace h2bem::server

#endif  // SERVER_RPC_FOLLOW_JOB_H_
