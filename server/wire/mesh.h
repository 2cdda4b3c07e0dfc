#ifndef SERVER_WIRE_MESH_H_
#define SERVER_WIRE_MESH_H_

#include <span>

#include "h2bem/v1/mesh_service.pb.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// The groups that the mesh's message lists, which may be fewer than all.
std::span<const MeshGroup> ListedGroups(const CheckedMesh& mesh);

v1::Mesh ToProto(const StoredMesh& mesh);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_MESH_H_
