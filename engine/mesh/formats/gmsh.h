// Gmsh's MSH format, versions 2.2 and 4.1, in ASCII and binary.

#ifndef ENGINE_MESH_FORMATS_GMSH_H_
#define ENGINE_MESH_FORMATS_GMSH_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsGmsh(std::string_view content);

// Requires IsGmsh(content).
absl::StatusOr<MeshFile> ReadGmsh(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_GMSH_H_
