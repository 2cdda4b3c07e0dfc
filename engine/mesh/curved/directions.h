#ifndef ENGINE_MESH_CURVED_DIRECTIONS_H_
#define ENGINE_MESH_CURVED_DIRECTIONS_H_

#include "engine/base/vec3.h"

namespace h2bem {

// The vector at length 1. Zero stays zero.
inline Vec3 UnitOrZero(const Vec3& vector) {
  const double length = Norm(vector);
  return length == 0 ? vector : (1 / length) * vector;
}

// The part of `vector` that is perpendicular to `direction`, which may have any length.
inline Vec3 Perpendicular(const Vec3& vector, const Vec3& direction) {
  const double square = Dot(direction, direction);
  return square == 0 ? vector : vector - (Dot(vector, direction) / square) * direction;
}

// The tangent with which a circular arc leaves one end of `chord`, if it leaves the other with
// `tangent`. Both point into the arc.
inline Vec3 OppositeTangent(const Vec3& tangent, const Vec3& chord) {
  return 2.0 * Perpendicular(tangent, chord) - tangent;
}

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_DIRECTIONS_H_
