#include "engine/mesh/check/check.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <string>
#include <vector>

#include "engine/testing/check_test_support.h"

namespace h2bem {
namespace {

void ExpectRefusal(const SurfaceMesh& mesh, const std::string& start) {
  const absl::Status status = CheckMesh(mesh).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
  EXPECT_EQ(std::string(status.message()).substr(0, start.size()), start);
}

TEST(CheckTest, LeavesASoundMeshAloneAndDescribesIt) {
  const SurfaceMesh mesh = Cube({1, 2, 3}, 2) + Cube({5, 2, 3});
  const CheckedMesh checked = Check(mesh);
  EXPECT_EQ(checked.surface.triangles, mesh.triangles);
  EXPECT_EQ(checked.report.components, 2);
  EXPECT_TRUE(checked.report.closed);
  EXPECT_EQ(checked.report.area, 30);
  EXPECT_EQ(checked.report.volume, 9);
  EXPECT_DOUBLE_EQ(checked.report.worst_aspect_ratio, std::numbers::sqrt3);
  EXPECT_DOUBLE_EQ(checked.report.highest_wavenumber(), std::numbers::pi / (3 * std::sqrt(8)));
  EXPECT_TRUE(checked.report.bounds.low == (Vec3{1, 2, 3}));
  EXPECT_TRUE(checked.report.bounds.high == (Vec3{6, 4, 5}));
  EXPECT_TRUE(checked.report.findings.empty());
}

TEST(CheckTest, RefusesWhatCannotBeComputedOn) {
  ExpectRefusal({}, "the mesh has no triangles");
  const std::vector<Vec3> line = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}};
  ExpectRefusal({line, {{0, 1, 2}, {0, 1, 3}}},
                "triangle 1 refers to vertex 3, but the mesh has 3");
  ExpectRefusal({line, {{0, -1, 2}}}, "triangle 0 refers to vertex -1");
  ExpectRefusal({line, {{0, 1, 2}}}, "the mesh has no area");
  ExpectRefusal(Cube({0, std::nan(""), 0}), "vertex 0 is (0, nan, 0)");
  ExpectRefusal(Cube({0, 0, -std::numeric_limits<double>::infinity()}), "vertex 0 is (0, 0, -inf)");
  ExpectRefusal(Cube({}, 1e200), "vertex 1 is (1e+200, 0, 0)");
  ExpectRefusal(Cube({}, 1e-200), "the mesh is 1e-200 across");
  ExpectRefusal(Cube({1, 1, 1}) + Cube({}, 1e-50), "triangle 12 has the area 5e-101");
}

TEST(CheckTest, WeldsIntoTheFirstOccurrenceAndDropsUnusedVertices) {
  const CheckedMesh checked =
      Check({{{9, 9, 9}, {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {-0.0, 0, 0}, {1, 1, 0}, {0, 1, 0}},
             {{4, 5, 6}, {1, 2, 3}}});
  EXPECT_EQ(checked.source_vertices, (std::vector<int32_t>{1, 2, 3, 6}));
  EXPECT_EQ(checked.surface.triangles, (std::vector<Triangle>{{0, 2, 3}, {0, 1, 2}}));
  EXPECT_EQ(checked.report.components, 1);
  EXPECT_TRUE(checked.report.bounds.high == (Vec3{1, 1, 0}));
  EXPECT_TRUE(Says(checked, "Dropped 1 vertex"));
  EXPECT_TRUE(Says(checked, "Welded 2 vertices"));
}

TEST(CheckTest, AFindingGivesTheElementAndItsPlaceInTheFilesUnit) {
  SurfaceMesh mesh = Cube({}, 3);
  mesh.triangles.pop_back();
  mesh.triangles.push_back(mesh.triangles[2]);
  const MeshLabels labels = {{1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 70}, {{"top", 1, {2, 3}}}};
  const MeshReport report = CheckMesh(mesh, labels, {.scale = 0.25}).value().report;
  EXPECT_EQ(report.bounds.high.x, 0.75);
  EXPECT_EQ(report.group_areas, std::vector{0.75 * 0.75});
  ASSERT_EQ(report.findings.size(), 2);
  EXPECT_EQ(report.findings[0].message,
            "Kept 1 duplicate triangle in place, so that surface counts twice. See element 70 of "
            "the file (triangle 11), at (2, 1, 3).");
  const Finding& open = report.findings[1];
  EXPECT_TRUE(open.kind == FindingKind::kOpenEdges && open.is_warning);
  ASSERT_EQ(open.places.size(), 3);
  EXPECT_EQ(open.places[0].element, 2);
  EXPECT_TRUE(open.places[0].position == (Vec3{3, 1.5, 3}));
}

TEST(CheckTest, WithoutRepairItOnlyWarns) {
  const SurfaceMesh mesh = Flipped(Cube()) + Cube({1, 1, 1});
  const CheckedMesh checked = Check(mesh, {.repair = false});
  EXPECT_EQ(checked.surface.triangles, mesh.triangles);
  EXPECT_TRUE(Says(checked, "Left 1 vertex apart"));
  EXPECT_TRUE(Says(checked, "Left 12 triangles facing into the solid"));
  for (const Finding& finding : checked.report.findings) EXPECT_TRUE(finding.is_warning);
  EXPECT_EQ(Check(mesh, {.repair = false, .is_soup = true}).surface.vertices.size(), 15);
}

TEST(CheckTest, TurnsAClosedSurfaceOutwardAtAnyScaleAndPlace) {
  for (const SurfaceMesh& mesh : {Ball({}, 1), Ball({}, 1e-9), Ball({}, 1e-29), Ball({}, 1e29),
                                  Ball({1e6, -1e6, 1e6}, 1e-3)}) {
    ExpectSameTriangles(Check(Flipped(mesh)).surface, mesh);
    const CheckedMesh checked = Check(Flipped(mesh, 2));
    ExpectSameTriangles(checked.surface, mesh);
    EXPECT_TRUE(Says(checked, "Flipped 64 triangles"));
  }
}

TEST(CheckTest, AnOpenSurfaceFollowsItsMajority) {
  SurfaceMesh inward = Flipped(Cube());
  inward.triangles.pop_back();
  const CheckedMesh checked = Check(Flipped(inward, 3));
  ExpectSameTriangles(checked.surface, inward);
  EXPECT_FALSE(checked.report.closed);
  EXPECT_TRUE(Says(checked, "Flipped 4 triangles"));
}

TEST(CheckTest, NormalsPointIntoACavityAndOutOfAnIslandInIt) {
  for (const double size : {1e-9, 1.0}) {
    const Vec3 center = {1e6 * size, 0, 0};
    const SurfaceMesh island = Ball(center, size);
    const SurfaceMesh cavity = Ball(center, 2 * size);
    const SurfaceMesh shell = Ball(center, 2.001 * size);
    const CheckedMesh checked = Check(cavity + Flipped(island) + Flipped(shell, 3));
    ExpectSameTriangles(checked.surface, Flipped(cavity) + island + shell);
    EXPECT_EQ(checked.report.components, 3);
    EXPECT_TRUE(Says(checked, "Took 1 inner surface"));
  }
}

TEST(CheckTest, FindsManyCavitiesEvenWhereTheyTouchTheWall) {
  SurfaceMesh given = Cube({}, 10);
  SurfaceMesh expected = given;
  for (int i = 0; i < 64; ++i) {
    const Vec3 place = Cast<double>(Vector3<int>{i % 4, i / 4 % 4, i / 16});
    const SurfaceMesh cavity = Cube(2.0 * place + Vec3{0, 1, 1});
    given = given + cavity;
    expected = expected + Flipped(cavity);
  }
  ExpectSameTriangles(Check(given).surface, expected);
  EXPECT_DOUBLE_EQ(Check(given).report.volume, 1000 - 64);
}

TEST(CheckTest, ABodyInAnothersBoundingBoxIsNoCavity) {
  const SurfaceMesh mesh =
      Ball({}, 1) + Ball({0.8, 0.8, -0.8}, 0.1) + Ball({0.65, 0.65, -0.85}, 0.05);
  EXPECT_TRUE(Check(mesh).report.findings.empty());
}

TEST(CheckTest, ABodyThatPiercesAnotherIsNoCavity) {
  const SurfaceMesh mesh = Ball({}, 1) + Ball({0.55, 0.55, 0.55}, 0.2);
  const CheckedMesh checked = Check(mesh);
  ExpectSameTriangles(checked.surface, mesh);
  EXPECT_GT(CountOf(FindingKind::kIntersectingTriangles, checked), 0);
}

TEST(CheckTest, KeepsTrianglesWithoutAreaInPlace) {
  // Vertex 8 splits the edge from 0 to 1 on one side only, and a flat triangle seals the crack.
  SurfaceMesh mesh = Cube();
  mesh.vertices.push_back({0.5, 0, 0});
  mesh.triangles[4] = {0, 8, 5};
  mesh.triangles.insert(mesh.triangles.end(), {{8, 1, 5}, {0, 1, 8}, {2, 3, 3}});
  const CheckedMesh checked = Check(mesh);
  EXPECT_EQ(checked.surface.triangles, mesh.triangles);
  EXPECT_TRUE(checked.report.closed);
  EXPECT_EQ(checked.report.components, 1);
  EXPECT_TRUE(Says(checked, "Kept 2 triangles without area"));
}

TEST(CheckTest, OrientsBodiesThatShareAnEdge) {
  const CheckedMesh checked = Check(Cube() + Flipped(Cube({1, 1, 0})));
  ExpectSameTriangles(checked.surface, Cube() + Cube({1, 1, 0}));
  EXPECT_EQ(checked.report.components, 1);
  EXPECT_TRUE(checked.report.closed);
  EXPECT_TRUE(Says(checked, "Found 1 non-manifold edge"));
}

TEST(CheckTest, OrientsABodyWithAFin) {
  const SurfaceMesh fin = {{{0, 0, 0}, {1, 0, 0}, {0, -1, -1}}, {{0, 1, 2}}};
  const CheckedMesh checked = Check(Flipped(Cube()) + fin);
  ExpectSameTriangles(checked.surface, Cube() + fin);
  EXPECT_FALSE(checked.report.closed);
}

TEST(CheckTest, ADuplicateTurnsWithItsOriginalAndSpoilsClosedness) {
  const CheckedMesh checked = Check(Flipped(Cube() + Cube()));
  ExpectSameTriangles(checked.surface, Cube() + Cube());
  EXPECT_FALSE(checked.report.closed);
  EXPECT_TRUE(Says(checked, "Kept 12 duplicate triangles"));
}

TEST(CheckTest, LeavesAMoebiusStripAsItIs) {
  const SurfaceMesh mesh = {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}},
                            {{0, 1, 2}, {1, 2, 3}, {2, 3, 4}, {3, 4, 0}, {4, 0, 1}}};
  const CheckedMesh checked = Check(mesh);
  EXPECT_EQ(checked.surface.triangles, mesh.triangles);
  EXPECT_FALSE(checked.report.closed);
  EXPECT_TRUE(Says(checked, "Left 1 non-orientable surface"));
}

}  // namespace
}  // namespace h2bem
