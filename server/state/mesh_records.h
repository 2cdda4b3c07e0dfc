// A mesh in a state file: its source, which is read and checked again.

#ifndef SERVER_STATE_MESH_RECORDS_H_
#define SERVER_STATE_MESH_RECORDS_H_

#include <string>
#include "absl/status/statusor.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "server/resources/resources.h"
#include "server/state/state_file.h"

namespace h2bem::server {

void WriteMesh(const StoredMesh& mesh, const v1::MeshSource& source, StateWriter& writer);
absl::StatusOr<StoredMesh> ReadMesh(const std::string& expected_name, StateReader& reader);

}  // namespace h2bem::server

#endif  // SERVER_STATE_MESH_RECORDS_H_
