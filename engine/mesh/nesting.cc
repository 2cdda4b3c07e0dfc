// A probe is inside a closed sheet if a ray from it pierces the sheet an odd number of times. All
// rays are parallel, so that a triangle finds those that pierce it by a search in the plane.

#include "engine/mesh/nesting.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <nanoflann.hpp>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/base/box.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

constexpr int kProbesPerSheet = 6;

// The rays run along z after a shear, by factors that no designer's faces or edges follow.
Corners ShearedCorners(const SurfaceMesh& mesh, int32_t triangle) {
  Corners corners = {};
  for (int i = 0; i < 3; ++i) {
    const Vec3 p = mesh.vertices[mesh.triangles[triangle][i]] - mesh.vertices[0];
    corners[i] = {p.x + 0.2718281828 * p.z, p.y + 0.1732050808 * p.z, p.z};
  }
  return corners;
}

// A closed sheet with its probes.
struct Body {
  Body(const SurfaceMesh& mesh, std::span<const Sheet> sheets, size_t index) : sheet(index) {
    bool first = true;
    for (const int32_t triangle : sheets[sheet].triangles) {
      for (const int32_t vertex : mesh.triangles[triangle]) box.Include(mesh.vertices[vertex]);
      // The point is off the centre, where the edges of a symmetric neighbour would meet.
      const auto [a, b, c] = ShearedCorners(mesh, triangle);
      const Vec3 point = a + 0.3141592654 * (b - a) + 0.3678794412 * (c - a);
      if (std::exchange(first, false)) probes.fill(point);
      for (int axis = 0; axis < 3; ++axis) {
        if (point[axis] < probes[axis][axis]) probes[axis] = point;
        if (point[axis] > probes[3 + axis][axis]) probes[3 + axis] = point;
      }
    }
  }

  bool MayHold(const Body& other) const {
    Box both = box;
    both.Include(other.box);
    return sheet != other.sheet && both.low == box.low && both.high == box.high;
  }

  size_t sheet;
  Box box;
  std::array<Vec3, kProbesPerSheet> probes = {};
};

// All probes as points of the plane, under the names that nanoflann calls.
// NOLINTBEGIN(readability-identifier-naming)
struct ProbeCloud {
  size_t kdtree_get_point_count() const { return bodies.size() * kProbesPerSheet; }
  double kdtree_get_pt(size_t probe, size_t axis) const {
    return bodies[probe / kProbesPerSheet].probes[probe % kProbesPerSheet][static_cast<int>(axis)];
  }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*unknown*/) const {
    return false;
  }

  std::span<const Body> bodies;
};
// NOLINTEND(readability-identifier-naming)

using ProbeTree =
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, ProbeCloud>,
                                        ProbeCloud, 2>;

struct Verdict {
  bool inside = false;
  bool unsure = false;  // The ray grazes an edge, or the probe lies on the sheet.
};

void CastRay(const Vec3& probe, const Corners& triangle, Verdict& verdict) {
  constexpr double kGrazing = 1e-9;
  const Corners p = {triangle[0] - probe, triangle[1] - probe, triangle[2] - probe};
  // Unscaled barycentric coordinates of the ray.
  const std::array weights = {Cross(p[1], p[2]).z, Cross(p[2], p[0]).z, Cross(p[0], p[1]).z};
  const double total = std::abs(weights[0]) + std::abs(weights[1]) + std::abs(weights[2]);
  const auto [least, most] = std::ranges::minmax(weights);
  const double margin = kGrazing * total;
  if (total == 0 || (least < -margin && most > margin)) return;

  const double height = (std::abs(weights[0]) * p[0].z + std::abs(weights[1]) * p[1].z +
                         std::abs(weights[2]) * p[2].z) /
                        total;
  const double touching = kGrazing * std::max({Norm(p[0]), Norm(p[1]), Norm(p[2])});
  if (height < -touching) return;
  if (height <= touching || (least <= margin && most >= -margin)) verdict.unsure = true;
  verdict.inside = !verdict.inside;
}

using Verdicts = absl::flat_hash_map<size_t, std::array<Verdict, kProbesPerSheet>>;

// The verdicts on the probes of each body that may lie in `outer` and has a ray near it.
Verdicts CastRays(const SurfaceMesh& mesh, std::span<const int32_t> triangles, const Body& outer,
                  std::span<const Body> bodies, const ProbeTree& tree) {
  Verdicts verdicts;
  std::vector<std::pair<uint32_t, double>> near;
  nanoflann::SearchParams unsorted;
  unsorted.sorted = false;
  for (const int32_t triangle : triangles) {
    const Corners corners = ShearedCorners(mesh, triangle);
    Box shadow;
    for (const Vec3& corner : corners) shadow.Include(Vec3{corner.x, corner.y, 0});
    const std::array center = {shadow.center().x, shadow.center().y};
    const double radius = 0.51 * shadow.diameter();
    tree.radiusSearch(center.data(), radius * radius, near, unsorted);
    for (const auto& [probe, distance] : near) {
      const Body& inner = bodies[probe / kProbesPerSheet];
      const size_t slot = probe % kProbesPerSheet;
      if (outer.MayHold(inner)) CastRay(inner.probes[slot], corners, verdicts[inner.sheet][slot]);
    }
  }
  return verdicts;
}

}  // namespace

std::vector<std::vector<size_t>> FindSurroundings(const SurfaceMesh& mesh,
                                                  std::span<const Sheet> sheets) {
  std::vector<std::vector<size_t>> surroundings(sheets.size());
  if (std::ranges::count(sheets, true, &Sheet::closed) < 2) return surroundings;
  std::vector<Body> bodies;
  for (size_t sheet = 0; sheet < sheets.size(); ++sheet) {
    if (sheets[sheet].closed) bodies.emplace_back(mesh, sheets, sheet);
  }
  const ProbeCloud cloud = {bodies};
  const ProbeTree tree(2, cloud);

  for (const Body& outer : bodies) {
    for (const auto& [inner, verdicts] :
         CastRays(mesh, sheets[outer.sheet].triangles, outer, bodies, tree)) {
      bool inside = false;
      bool outside = false;
      for (const Verdict& verdict : verdicts) {
        if (!verdict.unsure) (verdict.inside ? inside : outside) = true;
      }
      if (inside && !outside) surroundings[inner].push_back(outer.sheet);
    }
  }
  return surroundings;
}

}  // namespace h2bem
