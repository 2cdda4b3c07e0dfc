#include "engine/mesh/refine/base_surface.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "engine/mesh/distance.h"
#include "engine/mesh/refine/edge_sides.h"
#include "engine/mesh/refine/split.h"

namespace h2bem {
namespace {

// At a lesser crease, the charge grows more slowly than the distance to the power of -1/8.
constexpr double kLeastCrease = 25 * std::numbers::pi / 180;

// Two triangles have the same number exactly if they are in the same groups.
std::vector<int32_t> NumberGroupSets(const CheckedMesh& checked) {
  std::vector<int32_t> sets(checked.surface.triangles.size());
  int32_t count = 1;
  for (const MeshGroup& group : checked.labels.groups) {
    std::map<int32_t, int32_t> with_group;
    for (const int32_t triangle : group.triangles) {
      const auto [found, is_new] = with_group.try_emplace(sets[triangle], count);
      if (is_new) ++count;
      sets[triangle] = found->second;
    }
  }
  return sets;
}

}  // namespace

BaseSurface::BaseSurface(const CheckedMesh& checked, DividingSurface surface,
                         std::optional<double> smooth_angle)
    : checked_(checked),
      planes_(surface.map.mirrors.All()),
      shape_(checked, smooth_angle, planes_),
      sources_(std::move(surface.sources)),
      welds_(std::move(surface.welds)),
      start_{std::move(surface.map.mesh), {}} {
  start_.flat.triangles.resize(sources_.size());
  for (int32_t i = 0; i < start_.size(); ++i) start_.descents.push_back({i, i});
  FindSharpEdges();
}

Vec3 BaseSurface::Lifted(int32_t base, const Vec3& point) const {
  if (!shape_.IsCurved(sources_[base])) return point;
  Vec3 lifted = shape_.Lift(sources_[base], point);
  for (const Plane& plane : planes_) {
    if (plane.Holds(point)) lifted[plane.axis] = plane.position;
  }
  return lifted;
}

Vec3 BaseSurface::Inward(int64_t side) const {
  const auto base = static_cast<int32_t>(side / 3);
  Corners corners = CornersOf(start_.flat, base);
  std::ranges::rotate(corners, corners.begin() + side % 3);
  Vec3 along = corners[1] - corners[0];
  Vec3 inward = corners[2] - corners[0] - 0.5 * along;
  if (shape_.IsCurved(sources_[base])) {
    constexpr double kStep = 1e-2;
    const Vec3 middle = corners[0] + 0.5 * along;
    inward = Lifted(base, middle + kStep * inward) - Lifted(base, middle);
    along = Lifted(base, middle + kStep * along) - Lifted(base, middle - kStep * along);
  }
  inward = inward - Dot(inward, along) / Dot(along, along) * along;
  return 1 / Norm(inward) * inward;
}

void BaseSurface::FindSharpEdges() {
  const EdgeSides edges(start_.flat);
  const std::vector<int32_t> sets = NumberGroupSets(checked_);
  const auto set_of = [&](int64_t side) {
    return sets[checked_.SourceTriangle(sources_[side / 3])];
  };
  const auto is_sharp = [&](std::span<const int64_t> sides) {
    const int64_t side = sides.front();
    const Triangle& triangle = start_.flat.triangles[side / 3];
    const auto mirror = std::ranges::find_if(planes_, [&](const Plane& plane) {
      return plane.Holds(start_.flat.vertices[triangle[side % 3]]) &&
             plane.Holds(start_.flat.vertices[triangle[(side + 1) % 3]]);
    });
    if (mirror != planes_.end())
      return sides.size() > 1 || std::abs(Inward(side)[mirror->axis]) < std::cos(kLeastCrease / 2);
    return sides.size() != 2 || set_of(side) != set_of(sides.back()) ||
           Dot(Inward(side), Inward(sides.back())) > -std::cos(kLeastCrease);
  };
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    if (!is_sharp(edges.SidesOf(edge))) continue;
    for (const int64_t side : edges.SidesOf(edge))
      start_.descents[side / 3].sharp_sides |= 1 << (side % 3);
  }
}

double BaseSurface::Curvature(int32_t base) const {
  if (!shape_.IsCurved(sources_[base])) return 0;
  const Corners corners = CornersOf(start_.flat, base);
  double most = 0;
  for (int side = 0; side < 3; ++side) {
    // An arc lies its curvature times length² / 8 off the middle of its chord.
    const Vec3 chord = corners[NextCorner(side)] - corners[side];
    const Vec3 middle = corners[side] + 0.5 * chord;
    const double sag = Norm(Cross(Lifted(base, middle) - middle, chord)) / Norm(chord);
    most = std::max(most, 8 * sag / Dot(chord, chord));
  }
  return most;
}

std::vector<int32_t> BaseSurface::FoldedTriangles(const Subdivision& mesh,
                                                  const SurfaceMesh& lifted) const {
  return IndicesWhere(mesh.size(), [&](int32_t i) {
    const int32_t base = mesh.descents[i].base;
    if (!shape_.IsCurved(sources_[base])) return false;
    // A much smaller copy of the triangle has the true surface's normal.
    constexpr double kScale = 1e-2;
    constexpr double kLeastCosine = 0.7;
    const Vec3 centroid = Centroid(mesh.flat, i);
    Corners small = CornersOf(mesh.flat, i);
    for (Vec3& corner : small) corner = Lifted(base, centroid + kScale * (corner - centroid));
    return Dot(NormalOf(lifted, i), UnitNormal(small[1] - small[0], small[2] - small[0])) <
           kLeastCosine;
  });
}

SurfaceMesh BaseSurface::Lift(Subdivision& mesh) const {
  // Each cut takes three quarters off a triangle's sag.
  constexpr int kMostCuts = 6;
  for (int cuts = 0;; ++cuts) {
    SurfaceMesh lifted = mesh.flat;
    std::vector<bool> is_lifted(checked_.surface.vertices.size(), true);
    is_lifted.resize(lifted.vertices.size());
    for (int32_t i = 0; i < mesh.size(); ++i) {
      const int32_t base = mesh.descents[i].base;
      for (const int32_t vertex : lifted.triangles[i]) {
        if (is_lifted[vertex] || !shape_.IsCurved(sources_[base])) continue;
        is_lifted[vertex] = true;
        lifted.vertices[vertex] = Lifted(base, mesh.flat.vertices[vertex]);
      }
    }
    const std::vector<int32_t> folded = FoldedTriangles(mesh, lifted);
    if (folded.empty() || cuts == kMostCuts) return lifted;
    mesh = WithLongestEdgesCut(std::move(mesh), folded);
  }
}

}  // namespace h2bem
