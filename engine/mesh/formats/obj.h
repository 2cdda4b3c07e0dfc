// Wavefront's OBJ format, as far as it has polygons.

#ifndef ENGINE_MESH_FORMATS_OBJ_H_
#define ENGINE_MESH_FORMATS_OBJ_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsObj(std::string_view content);

absl::StatusOr<MeshFile> ReadObj(std::string_view content);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_OBJ_H_
