#include "engine/mesh/curved/element_patch.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// The element's corner at each corner of one of its triangles.
using ElementCorners = std::array<int, 3>;

// The check may have turned the triangle over, and moved its corners a little.
ElementCorners MatchCorners(const Corners& corners, const CurvedElement& element, double scale) {
  ElementCorners matches = {};
  for (int i = 0; i < 3; ++i) {
    matches[i] = std::ranges::min(std::views::iota(0, element.corner_count), {}, [&](int each) {
      return Norm(scale * element.corners[each] - corners[i]);
    });
  }
  return matches;
}

// Each of these two takes the weight of each corner of the element in a point of a flat triangle.
Vec3 TriangleDisplacement(const CurvedElement& element, const std::array<double, 4>& weights) {
  Vec3 sum = (27 * weights[0] * weights[1] * weights[2]) * element.centre_bulge;
  for (int i = 0; i < 3; ++i)
    sum = sum + (4 * weights[i] * weights[(i + 1) % 3]) * element.edge_bulges[i];
  return sum;
}

// The corners have the parameters (u, v) = (0, 0), (1, 0), (1, 1) and (0, 1). The serendipity quad
// is the bilinear one with a term for each edge, and the biquadratic one has one more.
Vec3 QuadDisplacement(const CurvedElement& element, const std::array<double, 4>& weights) {
  const double u = weights[1] + weights[2];
  const double v = weights[2] + weights[3];
  const double along_u = 4 * u * (1 - u);
  const double along_v = 4 * v * (1 - v);
  const auto& [a, b, c, d] = element.corners;
  const std::array<Vec3, 4>& bulges = element.edge_bulges;
  return (u * v - weights[2]) * ((a - b) + (c - d)) +
         along_u * ((1 - v) * bulges[0] + v * bulges[2]) +
         along_v * ((1 - u) * bulges[3] + u * bulges[1]) +
         (along_u * along_v) * element.centre_bulge;
}

// A piece's corner is one of its triangle's, or hangs within rounding of one of its edges.
Barycentric OnOutline(const Corners& triangle, const Vec3& point) {
  Barycentric at = BarycentricOf(triangle, point);
  const auto distance = [&](int i) {
    return at[i] / Norm(triangle[(i + 2) % 3] - triangle[(i + 1) % 3]);
  };
  at[std::ranges::min({0, 1, 2}, {}, distance)] = 0;
  const double sum = at[0] + at[1] + at[2];
  for (double& each : at) each /= sum;
  return at;
}

}  // namespace

SurfacePatch ElementPatch(const CheckedMesh& mesh, int32_t triangle, const CurvedElement& element) {
  // A curve whose terms are below this fraction of its chord is the noise of the interpolation.
  constexpr double kNoise = 1e-12;
  const Corners whole = CornersOf(mesh.surface, mesh.SourceTriangle(triangle));
  const Corners piece = CornersOf(mesh.conforming(), triangle);
  const ElementCorners matches = MatchCorners(whole, element, mesh.scale);
  std::array<Barycentric, 3> in_whole = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int i = 0; i < 3; ++i) {
    if (piece[i] != whole[i]) in_whole[i] = OnOutline(whole, piece[i]);
  }
  SurfacePatch patch = SurfacePatch::Interpolating([&](const Barycentric& at) {
    std::array<double, 4> weights = {};
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) weights[matches[j]] += at[i] * in_whole[i][j];
    }
    return mesh.scale * (element.corner_count == 3 ? TriangleDisplacement(element, weights)
                                                   : QuadDisplacement(element, weights));
  });
  for (int i = 0; i < 3; ++i) {
    const double noise = kNoise * Norm(piece[(i + 1) % 3] - piece[i]);
    if (std::ranges::all_of(patch.edges[i].terms,
                            [&](const Vec3& term) { return Norm(term) <= noise; }))
      patch.edges[i] = {};
  }
  return patch;
}

}  // namespace h2bem
