#ifndef SERVER_WIRE_MESH_UPLOAD_H_
#define SERVER_WIRE_MESH_UPLOAD_H_

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "server/base/memory_reservation.h"

namespace h2bem::server {

// Joins the parts of an upload. From the first part on, it reserves the memory for all of them and
// for reading them, so that uploads take turns.
class MeshUpload {
 public:
  absl::Status Add(const v1::UploadMeshRequest& request);

  // INVALID_ARGUMENT unless all the bytes that were announced have come.
  absl::StatusOr<v1::MeshSource> Finish() &&;

 private:
  absl::Status Begin(const v1::UploadMeshRequest& first);

  std::optional<MemoryReservation> reservation_;
  v1::MeshSource source_;
  int64_t total_bytes_ = 0;  // 0 before the first message.
  int64_t received_bytes_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_WIRE_MESH_UPLOAD_H_
