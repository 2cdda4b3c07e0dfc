// The smallest departure from a line or a plane that a file can mean.

#ifndef ENGINE_MESH_CURVED_RESOLUTION_H_
#define ENGINE_MESH_CURVED_RESOLUTION_H_

#include <algorithm>

#include "engine/base/vec3.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

// The distance from the segment ab that rounding explains. It is the same from either end.
inline double Resolution(const Rounding& rounding, const Vec3& a, const Vec3& b) {
  // A mesher's own arithmetic loses more than the last digits of a double.
  constexpr double kLeastOfLength = 1e-9;
  constexpr double kLeastOfMagnitude = 1e-14;
  // Few digits may be a designer's, and a larger departure is then meant.
  constexpr double kMostOfLength = 0.01;
  const double length = Norm(b - a);
  const double magnitude = std::max(LargestCoordinate(a), LargestCoordinate(b));
  const double least = kLeastOfLength * length + kLeastOfMagnitude * magnitude;
  if (rounding.evidence() == Rounding::Evidence::kNone) return least;
  return std::max(least, std::min(rounding.Reach(magnitude), kMostOfLength * length));
}

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_RESOLUTION_H_
