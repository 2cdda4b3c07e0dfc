#include "engine/mesh/refine/plane_triangulation.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>

#include "engine/mesh/refine/constrained_delaunay.h"
#include "engine/mesh/refine/delaunay_refinement.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// A square lattice over some points. Its step is a power of two and no finer than the doubles
// there, so that its own points convert exactly.
class PlaneLattice {
 public:
  PlaneLattice(std::span<const PlanePoint> points, std::span<const int32_t> used) {
    double least_step = std::numeric_limits<double>::min();
    for (const int axis : {0, 1}) {
      const auto coordinate = [&](int32_t i) { return points[i][axis]; };
      const double low = coordinate(std::ranges::min(used, {}, coordinate));
      const double high = coordinate(std::ranges::max(used, {}, coordinate));
      centre_[axis] = low / 2 + high / 2;
      least_step = std::max(
          {least_step, (high / 2 - low / 2) / (kLatticeReach - 1), std::max(-low, high) * 0x1p-53});
    }
    step_ = std::ldexp(2.0, std::ilogb(least_step));
    for (double& x : centre_) x = std::round(x / step_) * step_;
  }

  LatticePoint Nearest(const PlanePoint& p) const {
    return {std::llround((p[0] - centre_[0]) / step_), std::llround((p[1] - centre_[1]) / step_)};
  }

  PlanePoint InPlane(const LatticePoint& p) const {
    return {centre_[0] + step_ * p[0], centre_[1] + step_ * p[1]};
  }

 private:
  PlanePoint centre_{};
  double step_;
};

absl::Status PlaneFault(std::string_view what, const PlanePoint& place) {
  return InvalidMesh("%s at (%.9g, %.9g)", what, place[0], place[1]);
}

// Finds a vertex that only rounding keeps off the inside of a fixed edge.
std::optional<LatticePoint> VertexOnFixedEdge(const ConstrainedDelaunay& mesh) {
  for (int32_t edge = 0; edge < mesh.edge_count(); ++edge) {
    if (!mesh.fixed(edge)) continue;
    const LatticePoint& a = mesh.point(mesh.from(edge));
    const LatticePoint& b = mesh.point(mesh.to(edge));
    const LatticePoint& p = mesh.point(mesh.apex(edge));
    const bool between = (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]) < 0;
    const double height = TwiceLatticeArea(a, b, p) / std::hypot(b[0] - a[0], b[1] - a[1]);
    if (between && height < 2) return p;
  }
  return std::nullopt;
}

}  // namespace

absl::StatusOr<PlaneTriangulation> TriangulateCells(
    std::vector<PlanePoint> points, std::span<const std::array<int32_t, 2>> segments) {
  std::vector<bool> is_used(points.size());
  for (const auto& segment : segments) {
    for (const int32_t end : segment) {
      if (end < 0 || std::cmp_greater_equal(end, points.size())) {
        return InvalidMesh("a segment ends at point %d, which does not exist", end);
      }
      if (!std::isfinite(points[end][0]) || !std::isfinite(points[end][1])) {
        return PlaneFault("a segment ends", points[end]);
      }
      if (segment[0] != segment[1]) is_used[end] = true;
    }
  }
  std::vector<int32_t> used = IndicesWhere(points.size(), [&](int32_t i) { return is_used[i]; });
  if (used.empty()) return PlaneTriangulation{std::move(points), {}, {}};
  const PlaneLattice lattice(points, used);

  // Going along the loops in ever finer strides keeps both the walks and the flips few.
  std::ranges::stable_sort(used, {}, [](uint32_t i) { return -std::countr_zero(i); });
  ConstrainedDelaunay mesh;
  std::vector<int32_t> vertex_of_point(points.size());
  std::vector<int32_t> point_of_vertex(ConstrainedDelaunay::kFrameVertices);
  for (const int32_t i : used) {
    const LatticePoint p = lattice.Nearest(points[i]);
    const int32_t holder = *mesh.Locate(p, mesh.edge_count() - 2);
    for (const int32_t corner : mesh.Corners(holder)) {
      if (mesh.point(corner) == p) return PlaneFault("two points coincide", points[i]);
    }
    vertex_of_point[i] = mesh.vertex_count();
    point_of_vertex.push_back(i);
    mesh.Insert(p, holder);
  }

  constexpr std::string_view kCrossing = "two segments cross or touch";
  for (const auto& [a, b] : segments) {
    if (a == b) continue;
    if (const auto place = mesh.Fix(vertex_of_point[a], vertex_of_point[b])) {
      return PlaneFault(kCrossing, lattice.InPlane(*place));
    }
  }
  mesh.RestoreDelaunay();
  if (const auto place = VertexOnFixedEdge(mesh)) {
    return PlaneFault(kCrossing, lattice.InPlane(*place));
  }
  mesh.NumberCells();

  const int32_t first_new = mesh.vertex_count();
  RefineCells(mesh);
  PlaneTriangulation result = {std::move(points), {}, {}};
  for (int32_t vertex = first_new; vertex < mesh.vertex_count(); ++vertex) {
    point_of_vertex.push_back(static_cast<int32_t>(result.points.size()));
    result.points.push_back(lattice.InPlane(mesh.point(vertex)));
  }
  for (const int32_t edge : mesh.TrianglesInCells()) {
    const auto [a, b, c] = mesh.Corners(edge);
    result.triangles.push_back({point_of_vertex[a], point_of_vertex[b], point_of_vertex[c]});
    result.cells.push_back(mesh.cell(edge));
  }
  return result;
}

}  // namespace h2bem
