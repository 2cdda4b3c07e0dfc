#ifndef SERVER_CONVERT_MESH_H_
#define SERVER_CONVERT_MESH_H_

#include <span>

#include "h2bem/v1/mesh_service.pb.h"
#include "server/core/resources.h"

namespace h2bem::server {

// Those that its message describes.
std::span<const MeshGroup> ListedGroups(const CheckedMesh& mesh);

v1::Mesh ToProto(const StoredMesh& mesh);

}  // namespace h2bem::server

#endif  // SERVER_CONVERT_MESH_H_
