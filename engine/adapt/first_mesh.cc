#include "engine/adapt/first_mesh.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "engine/mesh/distance.h"
#include "engine/mesh/refine/footprints.h"
#include "engine/mesh/refine/split.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// The first mesh has at least three edges to a wavelength, and one to eight lengths of decay.
constexpr double kMostRadians = 2.1;
constexpr double kMostDecay = 8;
// A point that is nearer than this part of a triangle's size is as good as on it.
constexpr double kLeastDistanceOfPoint = 1e-5;
// Footprints may double the triangles, and add so many more.
constexpr int64_t kTrianglesForFootprints = 1500;

}  // namespace

Subdivision MeshForFootprints(const BaseSurface& base, const Question& question,
                              const Progress& progress) {
  std::vector<Vec3> sources = PointSourcesOf(question);
  // By reciprocity, a point of the answer is like a source.
  const auto* field = std::get_if<FieldQuestion>(&question);
  if (field != nullptr && field->answer->has_few_points()) {
    const SurfaceMesh& mesh = base.start().flat;
    for (const Vec3& point : field->answer->points) {
      const auto [distance, triangle] = NearestTriangle(mesh, point);
      if (distance > kLeastDistanceOfPoint * LongestEdge(mesh, triangle)) sources.push_back(point);
    }
  }
  return CutToFootprints(base.start(), sources,
                         2 * int64_t{base.start().size()} + kTrianglesForFootprints, progress);
}

Subdivision FirstMesh(const BaseSurface& base, const Question& question, const SystemPlan& plan,
                      int64_t most_triangles, const Progress& progress) {
  const auto longest_edge = [&](int32_t triangle) {
    double inverse = 0;
    for (const int32_t face : {FrontOf(triangle), BackOf(triangle)}) {
      Scalar wavenumber = plan.setting.wavenumber();
      if (plan.domain != nullptr) {
        if (!plan.domain->IsSolved(face)) continue;
        wavenumber = plan.domain->media[plan.domain->RegionOf(face)].WavenumberAt(wavenumber);
      }
      inverse = std::max(
          {inverse, std::abs(wavenumber.real()) / kMostRadians, std::abs(wavenumber) / kMostDecay});
    }
    return 1 / inverse;
  };
  Subdivision mesh = MeshForFootprints(base, question, progress);
  // A rigid screen has its unknowns on the vertices within its rim.
  const auto has_only_rims = [&] {
    const std::vector<bool> is_sharp = mesh.SharpVertices();
    return std::ranges::all_of(mesh.flat.triangles, [&](const Triangle& corners) {
      return is_sharp[corners[0]] && is_sharp[corners[1]] && is_sharp[corners[2]];
    });
  };
  while (std::holds_alternative<FieldQuestion>(question) && plan.setting.boundary().has_screens() &&
         has_only_rims())
    mesh = Quartered(std::move(mesh));
  while (mesh.size() <= most_triangles && !progress.cancelled()) {
    const std::vector<int32_t> too_long = IndicesWhere(mesh.size(), [&](int32_t i) {
      return LongestEdge(mesh.flat, i) > longest_edge(mesh.descents[i].base);
    });
    if (too_long.empty()) break;
    mesh = WithLongestEdgesCut(std::move(mesh), too_long);
  }
  return mesh;
}

}  // namespace h2bem
