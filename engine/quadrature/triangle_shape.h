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
