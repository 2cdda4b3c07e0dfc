#include "engine/mesh/curved/facets.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "engine/mesh/curved/directions.h"
#include "engine/mesh/curved/resolution.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// The angle by which rounding may have tilted each triangle: its resolution over its least height.
std::vector<double> RoundingTilts(const EdgeTable& edges, const Rounding& rounding) {
  const SurfaceMesh& mesh = edges.mesh();
  std::vector<double> tilts(mesh.triangles.size());
  for (int32_t i = 0; i < std::ssize(tilts); ++i) {
    const int32_t longest = std::ranges::max({3 * i, 3 * i + 1, 3 * i + 2}, {},
                                             [&](int32_t side) { return Norm(edges.Chord(side)); });
    const double height = 2 * TriangleArea(mesh, i) / Norm(edges.Chord(longest));
    tilts[i] =
        Resolution(rounding, mesh.vertices[edges.From(longest)], mesh.vertices[edges.To(longest)]) /
        height;
  }
  return tilts;
}

}  // namespace

// Each facet grows from its most certain triangle, and compares all others with that one. So a
// sliver, which fits any plane, joins no two.
Facets::Facets(const EdgeTable& edges, const Rounding& rounding)
    : of_triangles_(edges.mesh().triangles.size(), EdgeTable::kNone),
      signs_(of_triangles_.size(), 1) {
  const SurfaceMesh& mesh = edges.mesh();
  const std::vector<double> tilts = RoundingTilts(edges, rounding);
  std::vector<int32_t> seeds(tilts.size());
  std::iota(seeds.begin(), seeds.end(), 0);
  std::ranges::stable_sort(seeds, {}, [&](int32_t triangle) { return tilts[triangle]; });
  std::vector<int32_t> members;
  for (const int32_t seed : seeds) {
    if (FacetOf(seed) != EdgeTable::kNone) continue;
    const Vec3 normal = NormalOf(mesh, seed);
    of_triangles_[seed] = size();
    members = {seed};
    for (size_t next = 0; next < members.size(); ++next) {
      const int32_t member = members[next];
      for (int32_t side = 3 * member; side < 3 * member + 3; ++side) {
        if (edges.Twin(side) == EdgeTable::kNone) continue;
        const int32_t other = TriangleOfSide(edges.Twin(side));
        if (FacetOf(other) != EdgeTable::kNone) continue;
        const double sign = signs_[member] * edges.Agreement(side);
        if (Norm(sign * NormalOf(mesh, other) - normal) > tilts[other]) continue;
        of_triangles_[other] = size();
        signs_[other] = sign;
        members.push_back(other);
      }
    }
    facets_.push_back(Measure(mesh, members));
  }
}

// The mean of x xᵀ over a triangle is (a aᵀ + b bᵀ + c cᵀ + s sᵀ) / 12, with s = a + b + c.
Facets::Facet Facets::Measure(const SurfaceMesh& mesh,
                              const std::vector<int32_t>& triangles) const {
  const Vec3 origin = Centroid(mesh, triangles.front());
  Facet facet = {.triangle_count = static_cast<int32_t>(triangles.size())};
  double total_area = 0;
  Vec3 moment = {};
  for (const int32_t triangle : triangles) {
    const auto [a, b, c] = CornersOf(mesh, triangle);
    const double area = TriangleArea(mesh, triangle);
    const Vec3 sum = (a - origin) + (b - origin) + (c - origin);
    total_area += area;
    facet.normal = facet.normal + signs_[triangle] * Cross(b - a, c - a);
    moment = moment + (area / 3) * sum;
    for (const Vec3& arm : {a - origin, b - origin, c - origin, sum}) {
      for (int axis = 0; axis < 3; ++axis)
        facet.covariance[axis] = facet.covariance[axis] + (area / 12 * arm[axis]) * arm;
    }
  }
  facet.normal = UnitOrZero(facet.normal);
  const Vec3 centre = (1 / total_area) * moment;
  for (int axis = 0; axis < 3; ++axis)
    facet.covariance[axis] = (1 / total_area) * facet.covariance[axis] - centre[axis] * centre;
  return facet;
}

double Facets::WidthAcross(int32_t facet, const Vec3& line) const {
  const Vec3 across = UnitOrZero(Cross(facets_[facet].normal, line));
  double variance = 0;
  for (int axis = 0; axis < 3; ++axis)
    variance += across[axis] * Dot(facets_[facet].covariance[axis], across);
  return std::sqrt(12 * std::max(variance, 0.0));
}

}  // namespace h2bem
