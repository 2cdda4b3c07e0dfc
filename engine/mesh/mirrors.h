// Planes in which a field continues as its mirror image.
//
// With n planes a point has 2ⁿ *images*, itself among them. Bit i of an image's number says whether
// it is reflected in plane i.

#ifndef ENGINE_MESH_MIRRORS_H_
#define ENGINE_MESH_MIRRORS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// The plane on which the coordinate `axis` is `position`.
struct Plane {
  bool Holds(const Vec3& point) const { return point[axis] == position; }
  friend bool operator==(const Plane&, const Plane&) = default;

  int axis = 0;
  double position = 0;
  bool is_odd = false;  // Whether the field changes its sign in it.
};

// No two of the planes have the same axis.
struct Mirrors {
  bool empty() const { return symmetry.empty() && !half_space; }
  // The half space comes last.
  std::vector<Plane> All() const;

  std::vector<Plane> symmetry;
  std::optional<Plane> half_space;  // The problem lies where the coordinate is larger.
};

inline int ImageCount(std::span<const Plane> planes) { return 1 << planes.size(); }
// Whether the image is left-handed.
bool TurnsOver(int image);
// The factor of the field at an image: -1 for each odd plane that it is reflected in.
double ImageSign(std::span<const Plane> planes, int image);
// A point in a plane keeps its coordinates exactly.
Vec3 ImageOf(Vec3 point, std::span<const Plane> planes, int image);

// The images of the mesh, one after the other. A left-handed one has its second and third corners
// swapped, so that its normals are the images of the mesh's.
SurfaceMesh WithImages(const SurfaceMesh& mesh, std::span<const Plane> planes);

bool LiesIn(const Plane& plane, const SurfaceMesh& mesh, int64_t triangle);

// Such as "z = 0".
std::string PlaneText(const Plane& plane);

}  // namespace h2bem

#endif  // ENGINE_MESH_MIRRORS_H_
