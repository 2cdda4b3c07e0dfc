#ifndef SERVER_RPC_PRECONDITIONING_H_
#define SERVER_RPC_PRECONDITIONING_H_

#include <grpcpp/server_context.h>

#include "absl/status/statusor.h"
#include "server/rpc/state.h"
#include "server/wire/multiplier.h"

namespace h2bem::server {

// An approximate inverse of the operator. If that needs another operator, the call may have to wait
// for its assembly in the queue.
absl::StatusOr<Multiplier> PreconditionerOf(State& state, const grpc::ServerContext& context,
                                            const StoredOperator& stored);

}  // namespace h2bem::server

#endif  // SERVER_RPC_PRECONDITIONING_H_
