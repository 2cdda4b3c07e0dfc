// The input file of Abaqus and CalculiX, flat or with parts and their instances.

#ifndef ENGINE_MESH_FORMATS_ABAQUS_H_
#define ENGINE_MESH_FORMATS_ABAQUS_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsAbaqus(std::string_view content);

// Requires IsAbaqus(content).
absl::StatusOr<MeshFile> ReadAbaqus(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ABAQUS_H_
