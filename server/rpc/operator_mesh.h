#ifndef SERVER_RPC_OPERATOR_MESH_H_
#define SERVER_RPC_OPERATOR_MESH_H_

#include "absl/status/statusor.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// The mesh that an operator keeps or, for an uploaded one, that it names and fits.
absl::StatusOr<MeshStore::Handle> MeshOf(State& state, const StoredOperator& stored);

}  // namespace h2bem::server

#endif  // SERVER_RPC_OPERATOR_MESH_H_
