#ifndef ENGINE_ASSEMBLY_TUNING_TRIANGLE_CENSUS_H_
#define ENGINE_ASSEMBLY_TUNING_TRIANGLE_CENSUS_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "engine/assembly/scaled_surface.h"
#include "engine/base/box.h"

namespace h2bem {

// The triangles without their images, in the scaled surface's unit.
struct TriangleCensus {
  TriangleCensus(const ScaledSurface& surface, int images) {
    for (const TriangleShape& shape : surface.shapes.first(surface.shapes.size() / images)) {
      if (shape.radius == 0) continue;
      const auto& [a, b, c] = shape.corners;
      for (const Vec3& corner : shape.corners) bounds.Include(corner);
      area += Norm(Cross(b - a, c - a)) / 2;
      radii.push_back(shape.radius);
    }
  }

  // The radius that so many triangles exceed.
  double RadiusBelowLargest(int64_t count) {
    std::ranges::nth_element(radii, radii.begin() + count, std::greater());
    return radii[count];
  }

  Box bounds;
  double area = 0;
  std::vector<double> radii;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_TRIANGLE_CENSUS_H_
