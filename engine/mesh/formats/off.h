// Geomview's Object File Format in ASCII, with its colour, normal and texture variants.

#ifndef ENGINE_MESH_FORMATS_OFF_H_
#define ENGINE_MESH_FORMATS_OFF_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsOff(std::string_view content);

// Requires IsOff(content).
absl::StatusOr<MeshFile> ReadOff(std::string_view content);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_OFF_H_
