#include "engine/space/function_space.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/base/threads.h"
#include "engine/mesh/topology.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// TriangleArea, but 0 also for a speck that is lost in the rounding of the whole mesh's size.
std::vector<double> AreasThatCount(const SurfaceMesh& mesh) {
  Box bounds;
  for (const Vec3& vertex : mesh.vertices) bounds.Include(vertex);
  const double speck = 1e-28 * Dot(bounds.extent(), bounds.extent());
  std::vector<double> areas = TriangleAreas(mesh);
  for (double& area : areas) area = area > speck ? area : 0;
  return areas;
}

// The edges that only one of the space's triangles has.
std::vector<Edge> Rim(const Space& space, const SurfaceMesh& mesh,
                      const std::vector<double>& areas) {
  if (space.is_whole()) return FindTopology(mesh, areas).open_edges;
  SurfaceMesh part = {mesh.vertices, {}};
  for (int64_t i = 0; i < std::ssize(areas); ++i) {
    if (space.sign(i) != 0) part.triangles.push_back(mesh.triangles[i]);
  }
  return FindTopology(part, AreasThatCount(part)).open_edges;
}

}  // namespace

int64_t SpaceSize(SpaceKind kind, const SurfaceMesh& mesh) {
  if (kind != SpaceKind::kP0) return std::ssize(mesh.vertices);
  if (mesh.p0_unknowns.empty()) return std::ssize(mesh.triangles);
  return std::ranges::max(mesh.p0_unknowns) + 1;
}

FunctionSpace::FunctionSpace(const Space& space, const SurfaceMesh& mesh)
    : kind_(space.kind()), offsets_(SpaceSize(kind_, mesh) + 1), integrals_(offsets_.size() - 1) {
  const std::vector<double> areas = AreasThatCount(mesh);
  std::vector<bool> is_dropped(integrals_.size());
  if (kind_ == SpaceKind::kP1ZeroRim) {
    for (const Edge& edge : Rim(space, mesh, areas)) {
      is_dropped[edge.from] = is_dropped[edge.to] = true;
    }
  }
  const auto for_each_piece = [&](const auto& visit) {
    for (int32_t triangle = 0; triangle < std::ssize(areas); ++triangle) {
      if (areas[triangle] == 0 || space.sign(triangle) == 0) continue;
      if (kind_ == SpaceKind::kP0) {
        visit(P0Unknown(mesh, triangle), SupportPiece{triangle, 0b111}, areas[triangle]);
        continue;
      }
      for (int corner = 0; corner < 3; ++corner) {
        const int32_t vertex = mesh.triangles[triangle][corner];
        if (is_dropped[vertex]) continue;
        visit(vertex, SupportPiece{triangle, static_cast<uint8_t>(1 << corner)},
              areas[triangle] / 3);
      }
    }
  };
  for_each_piece([&](int32_t unknown, SupportPiece /*piece*/, double integral) {
    ++offsets_[unknown + 1];
    integrals_[unknown] += integral;
  });
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  pieces_.resize(offsets_.back());
  std::vector<int64_t> next = offsets_;
  for_each_piece([&](int32_t unknown, SupportPiece piece, double /*integral*/) {
    pieces_[next[unknown]++] = piece;
  });
}

std::vector<Box> SupportBoxes(const FunctionSpace& space, const SurfaceMesh& mesh) {
  std::vector<Box> boxes(space.size());
  ParallelForRanges(space.size(), 4096, [&](int64_t begin, int64_t end) {
    for (int64_t unknown = begin; unknown < end; ++unknown) {
      for (const SupportPiece& piece : space.support(unknown)) {
        for (const int32_t vertex : mesh.triangles[piece.triangle]) {
          boxes[unknown].Include(mesh.vertices[vertex]);
        }
      }
    }
  });
  return boxes;
}

std::vector<bool> FindLooseEnds(const FunctionSpace& space, const SurfaceMesh& mesh) {
  std::vector<bool> is_loose(space.size());
  std::vector<int32_t> leaving;
  std::vector<int32_t> arriving;
  for (int64_t unknown = 0; unknown < space.size(); ++unknown) {
    leaving.clear();
    arriving.clear();
    for (const auto& [triangle, corners] : space.support(unknown)) {
      const int corner = std::countr_zero(corners);
      leaving.push_back(mesh.triangles[triangle][(corner + 1) % 3]);
      arriving.push_back(mesh.triangles[triangle][(corner + 2) % 3]);
    }
    std::ranges::sort(leaving);
    std::ranges::sort(arriving);
    is_loose[unknown] = leaving != arriving;
  }
  return is_loose;
}

}  // namespace h2bem
