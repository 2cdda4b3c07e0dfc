// Nastran bulk data, in small, large and free fields.

#ifndef ENGINE_MESH_FORMATS_NASTRAN_H_
#define ENGINE_MESH_FORMATS_NASTRAN_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

// The format has no signature, so this may look at all of the content.
bool IsNastran(std::string_view content);

absl::StatusOr<MeshFile> ReadNastran(std::string_view content, const ReadOptions& options);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_NASTRAN_H_
