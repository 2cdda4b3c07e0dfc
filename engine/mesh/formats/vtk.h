// Legacy VTK files of polygonal data or an unstructured grid, in ASCII and binary.

#ifndef ENGINE_MESH_FORMATS_VTK_H_
#define ENGINE_MESH_FORMATS_VTK_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsVtk(std::string_view content);

// Requires IsVtk(content).
absl::StatusOr<MeshFile> ReadVtk(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_VTK_H_
