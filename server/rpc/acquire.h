#ifndef SERVER_RPC_ACQUIRE_H_
#define SERVER_RPC_ACQUIRE_H_

#include <grpcpp/server_context.h>

#include <string>

#include "absl/status/statusor.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// The operator that a client named in `field`. An evicted one is brought back, for which the call
// may have to wait in the queue. NOT_FOUND also if it is deleted during that wait.
absl::StatusOr<OperatorStore::Handle> AcquireOperator(State& state,
                                                      const grpc::ServerContext& context,
                                                      absl::string_view field,
                                                      const std::string& name);

}  // namespace h2bem::server

#endif  // SERVER_RPC_ACQUIRE_H_
