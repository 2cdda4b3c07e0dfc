#include "engine/adapt/transfer.h"

#include <algorithm>
#include <utility>

#include "engine/linalg/sparse_matrix.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// The barycentric coordinates of a point in a triangle's plane, or of one near it in the triangle.
Vec3 CoordinatesWithin(const Corners& corners, const Vec3& point) {
  const Vec3 normal = Cross(corners[1] - corners[0], corners[2] - corners[0]);
  Vec3 parts = {};
  for (int i = 0; i < 3; ++i) {
    const Vec3 opposite = Cross(corners[(i + 1) % 3] - point, corners[(i + 2) % 3] - point);
    parts[i] = std::max(Dot(normal, opposite), 0.0);
  }
  return 1 / (parts.x + parts.y + parts.z) * parts;
}

// It takes the coarse x to a guess for the rows that have an integral.
SparseOperator Prolongation(const Subdivision& coarse_mesh, const SystemValues& coarse,
                            const Subdivision& mesh, std::span<const FaceEntries> faces,
                            const std::vector<double>& integrals) {
  std::vector<const FaceEntries*> coarse_faces(2 * int64_t{coarse_mesh.size()});
  for (const FaceEntries& face : coarse.faces) coarse_faces[face.face] = &face;
  SparseMatrix matrix(std::ssize(integrals), coarse.values.rows());
  std::vector<bool> is_done(integrals.size());
  const auto is_due = [&](int32_t row) {
    if (row < 0 || integrals[row] == 0 || is_done[row]) return false;
    is_done[row] = true;
    return true;
  };
  for (const FaceEntries& face : faces) {
    const int32_t triangle = TriangleOf(face.face);
    const int32_t parent = mesh.descents[triangle].parent;
    const FaceEntries* from = coarse_faces[IsFront(face.face) ? FrontOf(parent) : BackOf(parent)];
    if (from == nullptr) continue;
    if (from->flux >= 0 && is_due(face.flux)) matrix.Add(face.flux, from->flux, 1);
    if (from->mean >= 0 && is_due(face.mean)) matrix.Add(face.mean, from->mean, 1);
    for (int corner = 0; corner < 3; ++corner) {
      if (!is_due(face.corners[corner])) continue;
      const Vec3 parts = CoordinatesWithin(CornersOf(coarse_mesh.flat, parent),
                                           CornersOf(mesh.flat, triangle)[corner]);
      for (int i = 0; i < 3; ++i) {
        if (from->corners[i] >= 0 && parts[i] > 0)
          matrix.Add(face.corners[corner], from->corners[i], parts[i]);
      }
    }
  }
  return std::move(matrix).Finish();
}

}  // namespace

std::vector<FaceEntries> FacesOfSpace(SpaceKind space, const Subdivision& mesh,
                                      const BaseSurface* base) {
  std::vector<FaceEntries> faces(mesh.size());
  for (int32_t i = 0; i < mesh.size(); ++i) {
    faces[i].face = FrontOf(i);
    if (space == SpaceKind::kP0) {
      faces[i].flux = base != nullptr ? base->SourceOf(i) : i;
    } else {
      faces[i].corners = mesh.flat.triangles[i];
    }
  }
  return faces;
}

void Link(const BaseSurface& base, const Level* coarse, Level& level, SystemPlan& plan) {
  level.has_regions = plan.domain != nullptr;
  level.systems.resize(plan.systems.size());
  const bool is_alike = coarse != nullptr && coarse->has_regions == level.has_regions &&
                        coarse->systems.size() == level.systems.size();
  for (size_t i = 0; i < plan.systems.size(); ++i) {
    PlannedSystem& system = plan.systems[i];
    SystemValues& kept = level.systems[i];
    const EquationRows& rows = system.equation.rows;
    kept.faces = system.list_faces
                     ? system.list_faces()
                     : FacesOfSpace(rows.space, level.mesh, level.refined ? nullptr : &base);
    // The partition of a finer mesh numbers its triangles anew.
    for (size_t k = 0; level.has_regions && level.refined && k < kept.faces.size(); ++k) {
      int32_t& face = kept.faces[k].face;
      const int32_t triangle = plan.domain->sources[TriangleOf(face)];
      face = IsFront(face) ? FrontOf(triangle) : BackOf(triangle);
    }
    system.recover = [&kept, recover = std::move(system.recover)](MultiVector x, Solution& solution,
                                                                  Progress& progress) {
      kept.values = x;
      return recover(std::move(x), solution, progress);
    };
    if (!is_alike) continue;
    const SystemValues& start = coarse->systems[i];
    system.guess = [&start, prolongation = Prolongation(coarse->mesh, start, level.mesh, kept.faces,
                                                        rows.integrals)](int64_t column) {
      return prolongation(start.values.Column(column));
    };
  }
}

MultiVector OnUsersMesh(const Boundary& users, const BaseSurface& base, const Level& level,
                        const SurfaceArray& array) {
  const SurfaceMesh& surface = users.checked().surface;
  SparseMatrix matrix(SpaceSize(array.space, surface), array.values.rows());
  if (array.space == SpaceKind::kP0) {
    const std::vector<int32_t>& sources = level.refined->sources;
    const std::vector<double>& areas = level.boundary->areas();
    std::vector<double> sums(surface.triangles.size());
    for (size_t i = 0; i < areas.size(); ++i) sums[sources[i]] += areas[i];
    for (int32_t i = 0; i < std::ssize(areas); ++i) {
      if (areas[i] > 0) matrix.Add(sources[i], i, areas[i] / sums[sources[i]]);
    }
  } else {
    for (int32_t i = 0; i < std::ssize(surface.vertices); ++i) matrix.Add(i, base.VertexOf(i), 1);
  }
  return std::move(matrix).Finish()(array.values);
}

}  // namespace h2bem
