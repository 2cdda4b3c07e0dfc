// VTK's XML files of an unstructured grid (VTU) or of polygonal data (VTP), in every encoding.

#ifndef ENGINE_MESH_FORMATS_VTU_H_
#define ENGINE_MESH_FORMATS_VTU_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

bool IsVtu(std::string_view content);

absl::StatusOr<MeshFile> ReadVtu(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_VTU_H_
