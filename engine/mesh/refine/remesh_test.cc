#include "engine/mesh/refine/remesh.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "engine/mesh/distance.h"
#include "engine/mesh/refine/base_surface.h"
#include "engine/mesh/refine/split.h"
#include "engine/mesh/sphere.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {
namespace {

BaseSurface BaseOf(const CheckedMesh& mesh, const Mirrors& mirrors = {},
                   std::optional<double> smooth_angle = {}) {
  const std::vector<bool> all(mesh.conforming().triangles.size(), true);
  return {mesh, MakeDividingSurface(mesh, all, mirrors, /*joins=*/false).value(), smooth_angle};
}

// An edge counts once for each of its triangles.
double SharpLength(const Subdivision& mesh) {
  double length = 0;
  for (int32_t i = 0; i < mesh.size(); ++i) {
    const Corners corners = CornersOf(mesh.flat, i);
    for (int side = 0; side < 3; ++side)
      length +=
          mesh.descents[i].IsSharp(side) ? Norm(corners[NextCorner(side)] - corners[side]) : 0;
  }
  return length;
}

Subdivision Shrunk(const BaseSurface& base, const Subdivision& mesh, double factor) {
  std::vector<Shrinkage> shrinkages;
  shrinkages.reserve(mesh.descents.size());
  for (const Descent& descent : mesh.descents)
    shrinkages.push_back({factor, factor, base.Curvature(descent.base)});
  return Remeshed(mesh.NextGeneration(), SharpEdges(base.start()), shrinkages, 100'000, Progress());
}

void ExpectTheSameSurface(const CheckedMesh& coarse, const Subdivision& start,
                          const Subdivision& fine) {
  std::vector<double> areas(start.size());
  for (int32_t i = 0; i < fine.size(); ++i) {
    const int32_t base = fine.descents[i].base;
    areas[base] += TriangleArea(fine.flat, i);
    ASSERT_GT(Dot(NormalOf(fine.flat, i), NormalOf(start.flat, base)), 0.999);
    ASSERT_LT(Distance(Centroid(fine.flat, i), CornersOf(start.flat, base)), 1e-12);
  }
  for (int32_t i = 0; i < start.size(); ++i)
    ASSERT_NEAR(areas[i], TriangleArea(start.flat, i), 1e-12);
  EXPECT_NEAR(SharpLength(fine), SharpLength(start), 1e-10);
  const CheckedMesh checked = CheckMesh(fine.flat, {}, {.repair = false}).value();
  EXPECT_EQ(checked.report.closed, coarse.report.closed);
  EXPECT_EQ(checked.report.components, coarse.report.components);
}

TEST(RemeshTest, EveryWayOfCuttingKeepsTheSurfaceAndItsSharpEdges) {
  SurfaceMesh with_fin = MakeBrick({1, 1, 1}, 1);
  with_fin.vertices.push_back({-1, -1, -1});
  with_fin.triangles.push_back({with_fin.triangles[0][0], with_fin.triangles[0][1], 8});
  for (const SurfaceMesh& mesh : {Moved(MakeBrick({1, 2, 0.1}, 3), {1, 2, 3}, 1, 0.4),
                                  MakeNeedleCylinder(0.2, 1, 20), MakeSphere(6), with_fin}) {
    const CheckedMesh checked = CheckMesh(mesh).value();
    const BaseSurface base = BaseOf(checked);
    const Subdivision& start = base.start();
    EXPECT_EQ(Quartered(start).size(), 4 * start.size());
    EXPECT_GE(Halved(start).size(), 2 * start.size());
    for (const Subdivision& fine :
         {Quartered(start), Halved(start), Shrunk(base, Shrunk(base, start, 2), 2)}) {
      EXPECT_GT(fine.size(), start.size());
      ExpectTheSameSurface(checked, start, fine);
    }
  }
}

TEST(RemeshTest, SharpEdgesAreCreasesAndOutlinesButNotWhereAMirrorContinuesAFace) {
  MeshLabels labels;
  labels.groups = {{"half of a face", 1, {0}}};
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 1);
  const CheckedMesh plain = CheckMesh(cube).value();
  const CheckedMesh grouped = CheckMesh(cube, labels).value();
  EXPECT_NEAR(SharpLength(BaseOf(plain).start()), 24, 1e-12);
  EXPECT_NEAR(SharpLength(BaseOf(grouped).start()), 24 + 2 * std::sqrt(2), 1e-12);
  const CheckedMesh cup =
      CheckMesh({cube.vertices, {cube.triangles.begin() + 2, cube.triangles.end()}}).value();
  EXPECT_NEAR(SharpLength(BaseOf(cup).start()), 20, 1e-12);
  EXPECT_NEAR(SharpLength(BaseOf(cup, {{{0, 0}}, std::nullopt}).start()), 16, 1e-12);
}

TEST(RemeshTest, TrianglesGetThinAlongSharpEdgesAndStayLong) {
  const CheckedMesh cube = CheckMesh(MakeBrick({1, 1, 1}, 1)).value();
  const BaseSurface base = BaseOf(cube);
  const Subdivision mesh = Shrunk(base, base.start(), 6);
  double area = 0;
  double length = 0;
  for (int32_t i = 0; i < mesh.size(); ++i) {
    if (mesh.descents[i].sharp_sides == 0) continue;
    area += TriangleArea(mesh.flat, i);
    length += LongestEdge(mesh.flat, i);
  }
  // Even triangles of this width would be over 50,000.
  EXPECT_LT(2 * area / length, 0.015);
  EXPECT_LT(mesh.size(), 2000);
}

TEST(RemeshTest, ThinTrianglesAtACurvedRimDoNotFold) {
  const CheckedMesh cylinder = CheckMesh(MakeNeedleCylinder(1, 1, 16)).value();
  const BaseSurface base = BaseOf(cylinder, {}, 30);
  Subdivision mesh = Quartered(Shrunk(base, base.start(), 4));
  const SurfaceMesh lifted = base.Lift(mesh);
  for (int32_t i = 0; i < mesh.size(); ++i)
    ASSERT_GT(Dot(NormalOf(lifted, i), NormalOf(mesh.flat, i)), 0.5);
  EXPECT_NEAR(CheckMesh(lifted).value().report.volume, std::numbers::pi, 0.01);
}

}  // namespace
}  // namespace h2bem
