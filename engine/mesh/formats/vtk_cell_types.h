#ifndef ENGINE_MESH_FORMATS_VTK_CELL_TYPES_H_
#define ENGINE_MESH_FORMATS_VTK_CELL_TYPES_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// The types that stand for the sections of polygonal data.
inline constexpr int kVtkLine = 4;
inline constexpr int kVtkStrip = 6;
inline constexpr int kVtkPolygon = 7;

// Whether cell data of this name are the numbers of groups: Gmsh's, meshio's, or our own.
inline bool IsVtkGroupArray(std::string_view name) {
  return name == "CellEntityIds" || name == "gmsh:physical" || name == "nastran:ref" ||
         name == "group";
}

// A mesh serves without its groups, so an array of them that cannot be read is only noticed.
inline void NoticeUnreadGroups(const absl::Status& cause, MeshBuilder& builder) {
  builder.AddNotice("Skipped the groups in the cell data: " + std::string(cause.message()) + ".");
}

// Adds the cell of VTK's type `code`, which stands at `position` of `in`.
absl::Status AddVtkCell(int64_t code, std::span<const int64_t> points, const Scanner& in,
                        size_t position, MeshBuilder& builder);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_VTK_CELL_TYPES_H_
