// The calls that send a solution's numbers.

#ifndef SERVER_RPC_SOLUTION_DATA_H_
#define SERVER_RPC_SOLUTION_DATA_H_

#include <grpcpp/server_context.h>
#include <grpcpp/support/sync_stream.h>

#include "absl/status/status.h"
#include "h2bem/v1/problem_service.pb.h"
#include "server/rpc/state.h"

namespace h2bem::server {

absl::Status ServeArray(State& state, const v1::DownloadSolutionRequest& request,
                        grpc::ServerWriter<v1::DownloadSolutionResponse>& writer);

absl::Status ServeCapacitance(State& state, const v1::DownloadCapacitanceRequest& request,
                              grpc::ServerWriter<v1::DownloadCapacitanceResponse>& writer);

absl::Status ServeRefinedMesh(State& state, const v1::DownloadRefinedMeshRequest& request,
                              grpc::ServerWriter<v1::DownloadRefinedMeshResponse>& writer);

using FieldStream = grpc::ServerSplitStreamer<v1::EvaluateFieldRequest, v1::EvaluateFieldResponse>;
using FarFieldStream =
    grpc::ServerSplitStreamer<v1::EvaluateFarFieldRequest, v1::EvaluateFarFieldResponse>;

// Both send each piece as soon as it is computed, so their memory does not grow with the loads.
absl::Status ServeField(State& state, const grpc::ServerContext& context, FieldStream& stream);
absl::Status ServeFarField(State& state, const grpc::ServerContext& context,
                           FarFieldStream& stream);

}  // namespace h2bem::server

#endif  // SERVER_RPC_SOLUTION_DATA_H_
