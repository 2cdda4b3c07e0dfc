#ifndef SERVER_WIRE_MESH_SOURCE_H_
#define SERVER_WIRE_MESH_SOURCE_H_

#include <cstdint>
#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "server/base/limits.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// A generous bound on the peak of reading a file.
inline constexpr double kReadingBytesPerSourceByte = 8;

// The size of the source's arrays or of its file.
int64_t BulkBytes(const v1::MeshSource& source);
absl::Status CheckMeshBytes(int64_t bytes, const Limits& limits);

// "meshes/ID", from the content and the options: a file's name does not count.
std::string MeshName(const v1::MeshSource& source);

// The name that replaces MeshName's for a source that the first release may have read or joined
// otherwise. So the operators and solutions that were stored with that release never meet a mesh
// that they do not fit.
std::string RevisedMeshName(const std::string& name);

struct BuildOptions {
  Limits limits = {};  // NOLINT(readability-redundant-member-init): so callers may omit it.
  bool has_first_rules = false;
  // May refuse the number of triangles, as soon as that is known.
  std::function<absl::Status(int64_t)> screen = nullptr;
};

// Reads or generates the mesh, checks it, and gives it `name` or the revised one. INVALID_ARGUMENT
// says what is wrong with the source, and RESOURCE_EXHAUSTED that it is too large.
absl::StatusOr<StoredMesh> BuildMesh(std::string name, const v1::MeshSource& source,
                                     const BuildOptions& build = {});

}  // namespace h2bem::server

#endif  // SERVER_WIRE_MESH_SOURCE_H_
