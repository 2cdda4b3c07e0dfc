// The universal file of I-DEAS, as Salome, Gmsh and Simcenter write it.

#ifndef ENGINE_MESH_FORMATS_UNV_H_
#define ENGINE_MESH_FORMATS_UNV_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsUnv(std::string_view content);

// Requires IsUnv(content).
absl::StatusOr<MeshFile> ReadUnv(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_UNV_H_
