#ifndef SERVER_RPC_MESH_CREATION_H_
#define SERVER_RPC_MESH_CREATION_H_

#include <grpcpp/server_context.h>

#include "absl/status/status.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// Builds and keeps the mesh, unless the server has it. `use` may be null.
absl::Status CreateMeshFrom(State& state, const grpc::ServerContext& context,
                            const v1::MeshSource& source, const v1::PlannedUse* use,
                            v1::Mesh& response);

}  // namespace h2bem::server

#endif  // SERVER_RPC_MESH_CREATION_H_
