#include "engine/mesh/regions/apertures.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/refine/plane_triangulation.h"

namespace h2bem {
namespace {

using Segment = std::array<int32_t, 2>;

// The lines in which the surface meets the plane: the edges there of triangles that leave it, and
// the rims of those that lie in it.
std::set<Segment> Outlines(const SurfaceMesh& mesh, const Plane& plane) {
  std::set<Segment> outlines;
  std::map<Segment, int> flat_uses;
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    for (int corner = 0; corner < 3; ++corner) {
      const auto [from, to] =
          std::minmax(mesh.triangles[i][corner], mesh.triangles[i][(corner + 1) % 3]);
      if (!plane.Holds(mesh.vertices[from]) || !plane.Holds(mesh.vertices[to])) continue;
      if (LiesIn(plane, mesh, i)) {
        ++flat_uses[{from, to}];
      } else {
        outlines.insert({from, to});
      }
    }
  }
  for (const auto& [segment, uses] : flat_uses) {
    if (uses == 1) outlines.insert(segment);
  }
  return outlines;
}

// An outline that ends on planes of symmetry is closed along those.
void CloseAlongSymmetry(RegionMap& map, const Plane& plane, std::set<Segment>& outlines) {
  std::vector<Vec3>& vertices = map.mesh.vertices;
  const std::vector<Plane>& symmetry = map.mirrors.symmetry;
  std::set<int32_t> ends;
  double step = 0;
  for (const auto& [from, to] : outlines) {
    ends.insert({from, to});
    step += Norm(vertices[to] - vertices[from]) / static_cast<double>(outlines.size());
  }
  if (symmetry.size() == 2) {
    Vec3 corner = {};
    for (const Plane& each : map.mirrors.All()) corner[each.axis] = each.position;
    if (std::ranges::none_of(ends, [&](int32_t end) { return vertices[end] == corner; })) {
      ends.insert(static_cast<int32_t>(vertices.size()));
      vertices.push_back(corner);
    }
  }
  for (const Plane& mirror : symmetry) {
    std::vector<int32_t> line;
    for (const int32_t end : ends) {
      if (mirror.Holds(vertices[end])) line.push_back(end);
    }
    std::ranges::sort(line, {},
                      [&](int32_t end) { return vertices[end][3 - plane.axis - mirror.axis]; });
    for (size_t i = 1; i < line.size(); ++i) {
      if (outlines.contains({std::min(line[i - 1], line[i]), std::max(line[i - 1], line[i])}))
        continue;
      const Vec3 start = vertices[line[i - 1]];
      const Vec3 span = vertices[line[i]] - start;
      constexpr double kMostPieces = 1000;
      const int pieces = static_cast<int>(std::min(std::ceil(Norm(span) / step), kMostPieces));
      int32_t last = line[i - 1];
      for (int piece = 1; piece < pieces; ++piece) {
        outlines.insert({last, static_cast<int32_t>(vertices.size())});
        last = static_cast<int32_t>(vertices.size());
        vertices.push_back(start + static_cast<double>(piece) / pieces * span);
      }
      outlines.insert({last, line[i]});
    }
  }
}

// Covers all that the outlines enclose, unless triangles lie there already.
absl::Status Cover(RegionMap& map, const Plane& plane) {
  std::set<Segment> outlines = Outlines(map.mesh, plane);
  if (outlines.empty()) return absl::OkStatus();
  CloseAlongSymmetry(map, plane, outlines);
  const int first = (plane.axis + 1) % 3;
  const int second = (plane.axis + 2) % 3;
  std::vector<PlanePoint> points;
  points.reserve(map.mesh.vertices.size());
  for (const Vec3& vertex : map.mesh.vertices) points.push_back({vertex[first], vertex[second]});
  const std::vector<Segment> segments(outlines.begin(), outlines.end());
  const absl::StatusOr<PlaneTriangulation> cover = TriangulateCells(std::move(points), segments);
  if (!cover.ok()) {
    return absl::InvalidArgumentError(
        absl::StrCat("the opening of a recess in the plane ", PlaneText(plane),
                     " cannot be closed: ", cover.status().message()));
  }
  const SurfaceMesh given = map.mesh;
  const TriangleSearch search(given);
  for (size_t i = map.mesh.vertices.size(); i < cover->points.size(); ++i) {
    Vec3& vertex = map.mesh.vertices.emplace_back();
    vertex[plane.axis] = plane.position;
    vertex[first] = cover->points[i][0];
    vertex[second] = cover->points[i][1];
  }
  std::map<int32_t, bool> is_open;
  for (size_t i = 0; i < cover->triangles.size(); ++i) {
    map.mesh.triangles.push_back(cover->triangles[i]);
    const auto [cell, is_new] = is_open.try_emplace(cover->cells[i]);
    if (is_new)
      cell->second =
          search.Within(search.resolution(), Centroid(map.mesh, map.triangle_count() - 1)).empty();
    if (cell->second) {
      ++map.apertures;
    } else {
      map.mesh.triangles.pop_back();
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Partition> PartitionWithApertures(RegionMap map) {
  const std::optional<Plane> plane = map.mirrors.half_space;
  const auto is_below = [&](const Triangle& triangle) {
    return std::ranges::any_of(triangle, [&](int32_t vertex) {
      return map.mesh.vertices[vertex][plane->axis] < plane->position;
    });
  };
  if (!plane || std::ranges::none_of(map.mesh.triangles, is_below))
    return FindPartition(std::move(map));
  H2BEM_RETURN_IF_ERROR(Cover(map, *plane));
  H2BEM_ASSIGN_OR_RETURN(const Partition covered, FindPartition(map));
  // Where no recess lies below the cover, the plane stays as it is.
  map.mesh.triangles.resize(covered.triangle_count() - std::exchange(map.apertures, 0));
  for (int32_t i = map.triangle_count(); i < covered.triangle_count(); ++i) {
    if (covered.region_of_face[BackOf(i)] == kBeyond) continue;
    map.mesh.triangles.push_back(covered.mesh.triangles[i]);
    ++map.apertures;
  }
  return FindPartition(std::move(map));
}

}  // namespace h2bem
