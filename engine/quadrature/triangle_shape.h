#ifndef ENGINE_QUADRATURE_TRIANGLE_SHAPE_H_
#define ENGINE_QUADRATURE_TRIANGLE_SHAPE_H_

#include <algorithm>
#include <array>

#include "engine/base/vec3.h"

namespace h2bem {

// All that quadrature needs to know of a triangle, in two cache lines.
struct TriangleShape {
  std::array<Vec3, 3> corners;
  Vec3 normal;
  Vec3 centroid;
  double radius;  // The distance from the centroid to the farthest corner.
};

// The unit normal of the triangle with the edges b - a and c - a. A sliver's cross product cancels
// and so tilts at random. Taking out the tilt along the sliver keeps its corners in its plane.
H2BEM_INLINE Vec3 UnitNormal(const Vec3& to_b, const Vec3& to_c) {
  const Vec3 along = Dot(to_b, to_b) > Dot(to_c, to_c) ? to_b : to_c;
  const Vec3 cross = Cross(to_b, to_c);
  const Vec3 normal = cross - (Dot(cross, along) / Dot(along, along)) * along;
  return (1 / Norm(normal)) * normal;
}

// The triangle must have an area.
inline TriangleShape MakeShape(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 center = (1.0 / 3) * ((b - a) + (c - a));  // It is measured from a.
  const std::array<Vec3, 3> spokes = {center, center - (b - a), center - (c - a)};
  double radius2 = 0;
  for (const Vec3& spoke : spokes) radius2 = std::max(radius2, Dot(spoke, spoke));
  return {{a, b, c}, UnitNormal(b - a, c - a), a + center, std::sqrt(radius2)};
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_TRIANGLE_SHAPE_H_
