// Mesh files, as bytes in memory. The engine opens no path.

#ifndef ENGINE_MESH_FORMATS_MESH_FILE_H_
#define ENGINE_MESH_FORMATS_MESH_FILE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/mesh_labels.h"
#include "engine/mesh/mesh_report.h"
#include "engine/mesh/rounding.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Which surface to take from a file that has both volume and surface elements.
enum class SurfaceChoice : std::uint8_t {
  kDefault,   // The surface elements, with a warning if the volume's boundary has more.
  kElements,  // The surface elements, without that warning.
  kBoundary,  // The volume's boundary, with the groups of both.
};

struct ReadOptions {
  SurfaceChoice surface = SurfaceChoice::kDefault;
  // Reads as the first release did: volumes meet only where they share nodes, and an element that
  // Gmsh repeats in reverse is another. What was stored with that release has such triangles.
  bool has_first_rules = false;
};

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
