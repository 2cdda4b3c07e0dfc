// The Stanford polygon format, in ASCII and in both byte orders.

#ifndef ENGINE_MESH_FORMATS_PLY_H_
#define ENGINE_MESH_FORMATS_PLY_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsPly(std::string_view content);

// Requires IsPly(content).
absl::StatusOr<MeshFile> ReadPly(std::string_view content);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_PLY_H_
