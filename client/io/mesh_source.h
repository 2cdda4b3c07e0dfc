#ifndef CLIENT_IO_MESH_SOURCE_H_
#define CLIENT_IO_MESH_SOURCE_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/base/mesh.h"

namespace h2bem::client {

// The sphere for "sphere:N", and otherwise the content of the file at this path, with those that
// it includes.
absl::StatusOr<MeshSource> LoadMeshSource(const std::string& path_or_sphere);

}  // namespace h2bem::client

#endif  // CLIENT_IO_MESH_SOURCE_H_
