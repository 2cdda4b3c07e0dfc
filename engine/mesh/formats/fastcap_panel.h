// The geometry of one panel, which may be warped, concave or degenerate.

#ifndef ENGINE_MESH_FORMATS_FASTCAP_PANEL_H_
#define ENGINE_MESH_FORMATS_FASTCAP_PANEL_H_

#include <array>
#include <optional>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// The sum as decimal arithmetic gives it, so that a corner at 0.1 + 0.2 meets one at 0.3.
Vec3 DecimalSum(const Vec3& point, const Vec3& offset);

struct PanelShape {
  // The side of the panel's mean plane that holds the point: 1 along the normals, -1 against them,
  // or 0 in the plane.
  int SideOf(const Vec3& point) const;
  bool is_warped() const;

  // These have area, and are positions among the corners. There may be none.
  std::vector<Triangle> triangles;
  std::vector<Vec3> normals;  // Each triangle has one, of unit length.
  Vec3 centre = {};
  double size = 0;
};

// A triangle repeats a corner. Returns nothing if the edges cross.
std::optional<PanelShape> SplitPanel(const std::array<Vec3, 4>& corners);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_FASTCAP_PANEL_H_
