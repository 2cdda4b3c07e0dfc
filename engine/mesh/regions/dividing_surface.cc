#include "engine/mesh/regions/dividing_surface.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/mesh/check/hanging_vertices.h"
#include "engine/mesh/regions/junctions.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// A vertex moves by no more than this part of its shortest edge.
constexpr double kMostOfAnEdge = 1e-3;
// Single precision misses a plane by this part of the mesh's size, and six digits by this part of
// the coordinate.
constexpr double kSingleRounding = 2e-7;
constexpr double kUsualRounding = 1e-6;
// The least area of a triangle, over the square of its longest edge.
constexpr double kFlattest = 1e-8;

void SnapToPlanes(const CheckedMesh& checked, std::span<const Plane> planes, SurfaceMesh& mesh) {
  if (planes.empty() || checked.is_refinement) return;
  std::vector<double> shortest(mesh.vertices.size(), Box::kInfinity);
  for (const Triangle& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      const double length = Norm(mesh.vertices[triangle[i]] - mesh.vertices[triangle[(i + 1) % 3]]);
      for (const int32_t end : {triangle[i], triangle[(i + 1) % 3]})
        shortest[end] = std::min(shortest[end], length);
    }
  }
  const Box& bounds = checked.report.bounds;
  for (const Plane& plane : planes) {
    double reach =
        kUsualRounding * std::max(bounds.extent()[plane.axis], std::abs(plane.position)) +
        kSingleRounding * bounds.diameter();
    if (checked.rounding.evidence() == Rounding::Evidence::kCertain)
      reach = std::max(reach, checked.rounding.Reach(std::abs(plane.position)));
    for (size_t i = 0; i < shortest.size(); ++i) {
      double& coordinate = mesh.vertices[i][plane.axis];
      if (std::abs(coordinate - plane.position) <= std::min(reach, kMostOfAnEdge * shortest[i]))
        coordinate = plane.position;
    }
  }
}

absl::Status FindSides(RegionMap& map) {
  for (const Plane& plane : map.mirrors.symmetry) {
    const auto height = [&](const Vec3& point) { return point[plane.axis] - plane.position; };
    Vec3 lowest = map.mesh.vertices[map.mesh.triangles.front()[0]];
    Vec3 highest = lowest;
    for (const Triangle& triangle : map.mesh.triangles) {
      for (const int32_t vertex : triangle) {
        lowest = std::ranges::min(lowest, map.mesh.vertices[vertex], {}, height);
        highest = std::ranges::max(highest, map.mesh.vertices[vertex], {}, height);
      }
    }
    if (height(lowest) < 0 && height(highest) > 0) {
      return InvalidMesh(
          "the mesh crosses its plane of symmetry %s, but must lie on one side: it has vertices at "
          "%s and at %s",
          PlaneText(plane), PointText(lowest), PointText(highest));
    }
    map.sides[plane.axis] = height(lowest) < 0 ? -1 : 1;
  }
  return absl::OkStatus();
}

void CutSurface(std::vector<HangingVertex> hanging, DividingSurface& surface) {
  if (hanging.empty()) return;
  SurfaceMesh& mesh = surface.map.mesh;
  mesh = CutAtHangingVertices(std::move(mesh), std::move(hanging));
  for (size_t piece = surface.sources.size(); piece < mesh.triangles.size(); ++piece)
    surface.sources.push_back(surface.sources[mesh.p0_unknowns[piece]]);
  mesh.p0_unknowns.clear();
}

// Adds a vertex wherever an edge crosses the plane.
std::vector<HangingVertex> CrossingsOf(const Plane& plane, SurfaceMesh& mesh) {
  std::map<std::pair<int32_t, int32_t>, int32_t> vertex_on_edge;
  std::vector<HangingVertex> hanging;
  for (int32_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    for (int corner = 0; corner < 3; ++corner) {
      const auto [from, to] =
          std::minmax(mesh.triangles[i][corner], mesh.triangles[i][(corner + 1) % 3]);
      const Vec3 a = mesh.vertices[from];
      const Vec3 b = mesh.vertices[to];
      const double height = a[plane.axis] - plane.position;
      if (height * (b[plane.axis] - plane.position) >= 0) continue;
      const auto [found, is_new] = vertex_on_edge.try_emplace({from, to}, mesh.vertices.size());
      if (is_new) {
        mesh.vertices.push_back(a + height / (a[plane.axis] - b[plane.axis]) * (b - a));
        mesh.vertices.back()[plane.axis] = plane.position;
      }
      hanging.push_back({found->second, {from, to, i}});
    }
  }
  return hanging;
}

}  // namespace

absl::StatusOr<DividingSurface> MakeDividingSurface(const CheckedMesh& mesh,
                                                    const std::vector<bool>& present,
                                                    const Mirrors& mirrors, bool joins) {
  joins = joins && !mesh.is_refinement;
  DividingSurface surface;
  surface.map.mirrors = mirrors;
  SurfaceMesh& part = surface.map.mesh;
  part.vertices = mesh.conforming().vertices;
  for (int32_t i = 0; i < std::ssize(present); ++i) {
    // A triangle that is as good as flat only stops a crack, which JoinRims closes.
    const double flattest = joins ? kFlattest * std::pow(LongestEdge(mesh.conforming(), i), 2) : 0;
    if (!present[i] || TriangleArea(mesh.conforming(), i) <= flattest) continue;
    part.triangles.push_back(mesh.conforming().triangles[i]);
    surface.sources.push_back(i);
  }
  if (part.triangles.empty()) return InvalidMesh("no triangle is left to bound a region");
  surface.welds.resize(part.vertices.size());
  std::iota(surface.welds.begin(), surface.welds.end(), 0);

  SnapToPlanes(mesh, mirrors.All(), part);
  H2BEM_RETURN_IF_ERROR(FindSides(surface.map));
  if (joins &&
      (mesh.Find(FindingKind::kOpenEdges) != nullptr || part.triangles.size() < present.size()))
    CutSurface(JoinRims(mesh.rounding, part, surface.welds), surface);
  if (mirrors.half_space) CutSurface(CrossingsOf(*mirrors.half_space, part), surface);
  return surface;
}

}  // namespace h2bem
