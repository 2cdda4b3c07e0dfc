// The arrays of a legacy VTK file. Each function starts behind the array's keyword.

#ifndef ENGINE_MESH_FORMATS_VTK_ARRAYS_H_
#define ENGINE_MESH_FORMATS_VTK_ARRAYS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

struct VtkCells {
  std::vector<int64_t> offsets = {0};  // Where each cell starts in `points`, and the end.
  std::vector<int64_t> points;
  std::vector<size_t> positions;  // The position of each cell in the file.

  size_t size() const { return positions.size(); }
  std::span<const int64_t> operator[](size_t cell) const {
    return {points.data() + offsets[cell], points.data() + offsets[cell + 1]};
  }
};

absl::Status ReadVtkPoints(Scanner& in, MeshBuilder& builder);

// Reads either layout: each cell behind its length, or version 5's OFFSETS and CONNECTIVITY.
absl::StatusOr<VtkCells> ReadVtkCells(Scanner& in);

absl::StatusOr<std::vector<int64_t>> ReadVtkCellTypes(Scanner& in);

// Starts at POINT_DATA or CELL_DATA itself, and returns the first array of groups with a number for
// each of the cells. It is empty if there is none.
absl::StatusOr<std::vector<int64_t>> ReadVtkGroups(Scanner in, int64_t cells);

absl::Status SkipVtkField(Scanner& in);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_VTK_ARRAYS_H_
