// Mesh files, as bytes in memory. The engine opens no path.

#ifndef ENGINE_MESH_FORMATS_MESH_FILE_H_
#define ENGINE_MESH_FORMATS_MESH_FILE_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/read_options.h"
#include "engine/mesh/mesh_labels.h"
#include "engine/mesh/mesh_report.h"
#include "engine/mesh/rounding.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

struct MeshFile {
  SurfaceMesh surface;  // It is not yet checked.
  MeshLabels labels;
  std::string format;    // A description such as "Gmsh 2.2 ASCII".
  bool is_soup = false;  // The format gives each triangle vertices of its own.
  // What was skipped or simplified, as sentences for the user.
  std::vector<std::string> notices;
  std::optional<Finding> omitted_boundary;
  PrintedDigits digits;
  bool differs_from_first_rules = false;  // See ReadOptions.
};

// Recognises the format by the content. Only a binary STL file whose count does not match its size
// may need the extension of `name`. INVALID_ARGUMENT gives the name, the line or byte offset, and
// the cause. The error is RESOURCE_EXHAUSTED if the content expands beyond the free memory.
absl::StatusOr<MeshFile> ReadMeshFile(std::string_view name, std::string_view content,
                                      const ReadOptions& options = {});

// The content of a file in the format that the extension of `name` stands for.
absl::StatusOr<std::string> WriteMeshFile(std::string_view name, const SurfaceMesh& mesh,
                                          const MeshLabels& labels = {});

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_MESH_FILE_H_
