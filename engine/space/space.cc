#include "engine/space/space.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace h2bem {

Space::Space(SpaceKind kind, std::vector<int8_t> signs) : kind_(kind) {
  if (std::ranges::count(signs, 1) < std::ssize(signs))
    signs_ = std::make_shared<const std::vector<int8_t>>(std::move(signs));
}

absl::StatusOr<std::optional<SurfaceMesh>> TurnedOver(const SurfaceMesh& mesh, const Space& rows,
                                                      const Space& columns) {
  std::optional<SurfaceMesh> turned;
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    if (rows.sign(i) >= 0 && columns.sign(i) >= 0) continue;
    if (rows.sign(i) > 0 || columns.sign(i) > 0)
      return absl::InternalError(absl::StrCat("two spaces give triangle ", i, " opposite normals"));
    if (!turned) turned = mesh;
    std::swap(turned->triangles[i][1], turned->triangles[i][2]);
  }
  return turned;
}

const SurfaceMesh& SurfaceForSpaces(const CheckedMesh& mesh, SpaceKind rows, SpaceKind columns) {
  const int constant_sides = (rows == SpaceKind::kP0 ? 1 : 0) + (columns == SpaceKind::kP0 ? 1 : 0);
  if (mesh.pieces.triangles.empty() || constant_sides == 2) return mesh.surface;
  return constant_sides == 1 ? mesh.cut_surface : mesh.pieces;
}

}  // namespace h2bem
