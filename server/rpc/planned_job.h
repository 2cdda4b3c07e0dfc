#ifndef SERVER_RPC_PLANNED_JOB_H_
#define SERVER_RPC_PLANNED_JOB_H_

#include <grpcpp/server_context.h>

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "h2bem/v1/common.pb.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// A job that is not yet in the queue. Its functions refer to the state.
struct PlannedJob {
  PlannedJob(State& state, std::string target, MemoryNeed memory);

  // Keeps the request for the job's file, which a detached job needs.
  void SetRequest(const google::protobuf::Message& request);

  JobPlan plan;
  std::shared_ptr<MemoryNeed> need;  // Only the queue may use it once the plan is submitted.
  // The memory of a solve's solution, with a field at so many points. An assembly has none.
  std::function<double(int64_t)> results_bytes = nullptr;
  // The memory of the finer solve that follows a solve. It starts only if it finds room.
  std::function<absl::StatusOr<int64_t>(Progress&)> finer_bytes = nullptr;
  // The memory of what the steps of a sweep share. It is kept only as far as there is room.
  std::function<absl::StatusOr<int64_t>(Progress&)> spare_bytes = nullptr;
};

// RESOURCE_EXHAUSTED if the queue is full, or the job can never fit.
absl::Status Screen(State& state, const grpc::ServerContext& context, const PlannedJob& job);

absl::Status Estimate(State& state, const grpc::ServerContext& context, const PlannedJob& job,
                      v1::MemoryEstimate& response);

}  // namespace h2bem::server

#endif  // SERVER_RPC_PLANNED_JOB_H_
