// A curved triangle, as a displacement D of the flat one. In barycentric coordinates λ,
//
//   D(λ) = Σ λᵢλⱼ Pᵢ(λⱼ - λᵢ) + λ₀λ₁λ₂ Σ λᵢ cᵢ,   with j = i + 1 and quadratic Pᵢ.
//
// That is any quartic that vanishes at the corners, so half a biquadratic quad is one. On an edge
// only that edge's term is left, so two triangles that share the term meet there.

#ifndef ENGINE_MESH_CURVED_PATCH_H_
#define ENGINE_MESH_CURVED_PATCH_H_

#include <array>
#include <functional>

#include "engine/base/vec3.h"
#include "engine/mesh/distance.h"

namespace h2bem {

using Barycentric = std::array<double, 3>;

// The coordinates of a point of the triangle. One that is 0 but for rounding is exactly 0. A
// triangle without area stands for its longest edge.
Barycentric BarycentricOf(const Corners& corners, const Vec3& point);

// The polynomial P(s) of an edge, along which s runs from -1 to 1. At either end, P is what the
// curve's derivative there adds to the chord, both taken toward the other end.
struct EdgeCurve {
  Vec3 At(double s) const { return terms[0] + s * (terms[1] + s * terms[2]); }
  bool IsStraight() const { return terms == std::array<Vec3, 3>{}; }
  EdgeCurve Reversed() const { return {{terms[0], -1.0 * terms[1], terms[2]}}; }

  std::array<Vec3, 3> terms = {};
};

struct SurfacePatch {
  // The patch that is exact if `displacement` is a quartic, less the linear function that has its
  // values at the corners.
  static SurfacePatch Interpolating(const std::function<Vec3(const Barycentric&)>& displacement);

  Vec3 Displacement(const Barycentric& at) const;
  bool IsFlat() const;

  std::array<EdgeCurve, 3> edges = {};  // Each runs from its corner to the next.
  std::array<Vec3, 3> interior = {};    // The cᵢ.
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_PATCH_H_
