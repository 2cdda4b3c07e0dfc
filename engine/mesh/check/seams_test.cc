#include <gtest/gtest.h>

#include <random>
#include <set>
#include <utility>
#include <vector>

#include "engine/mesh/triangle_measures.h"
#include "engine/testing/check_test_support.h"
#include "engine/testing/test_seams.h"

namespace h2bem {
namespace {

using enum FindingKind;

void ExpectTheClosedCube(const CheckedMesh& mesh, double within) {
  EXPECT_TRUE(mesh.report.closed);
  EXPECT_EQ(mesh.report.components, 1);
  EXPECT_NEAR(mesh.report.volume, 1, within);
  for (const Finding& finding : mesh.report.findings)
    EXPECT_FALSE(finding.is_warning) << finding.message;
  // Each edge is walked as often in one direction as in the other, so P1 functions are continuous.
  std::multiset<std::pair<int32_t, int32_t>> forward;
  std::multiset<std::pair<int32_t, int32_t>> backward;
  for (const auto& [a, b, c] : mesh.conforming().triangles) {
    forward.insert({{a, b}, {b, c}, {c, a}});
    backward.insert({{b, a}, {c, b}, {a, c}});
  }
  EXPECT_EQ(forward, backward);
}

// The face x = 1 stands off by `gap`.
SurfaceMesh WithLiftedLid(double gap) {
  SurfaceMesh mesh = CubeOfFaces({2, 2, 2, 2, 2, 2});
  for (int vertex = 9; vertex < 18; ++vertex) mesh.vertices[vertex].x = 1 + gap;
  return mesh;
}

TEST(SeamsTest, JoinsFacesThatAreMeshedApartAndKeepsTheirTriangles) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 engine(seed);
    std::array<int, 6> divisions = {};
    for (int& each : divisions) each = static_cast<int>(1 + engine() % 7);
    const SurfaceMesh given = Tilted(CubeOfFaces(divisions), 0.3 * seed);
    const CheckedMesh mesh = Check(Flipped(given, 1 + seed % 4));
    ExpectTheClosedCube(mesh, 1e-12);
    ASSERT_EQ(mesh.surface.triangles.size(), given.triangles.size());

    std::vector<double> areas_of_pieces(given.triangles.size());
    for (int32_t i = 0; i < std::ssize(mesh.conforming().triangles); ++i)
      areas_of_pieces.at(mesh.SourceTriangle(i)) += TriangleArea(mesh.conforming(), i);
    for (int64_t i = 0; i < std::ssize(given.triangles); ++i) {
      EXPECT_NEAR(areas_of_pieces[i], TriangleArea(given, i), 1e-14);
      for (int corner = 0; corner < 3; ++corner) {
        EXPECT_LT(Norm(mesh.surface.vertices[mesh.surface.triangles[i][corner]] -
                       given.vertices[given.triangles[i][corner]]),
                  1e-14);
      }
    }
    for (const int digits : {4, 6, 7}) {
      SCOPED_TRACE(digits);
      ExpectTheClosedCube(Check(Printed(Tilted(given, 0.7), digits, seed)),
                          std::pow(10, 2 - digits));
    }
  }
}

TEST(SeamsTest, ReportsAHangingVertexAndLeavesItWithoutARepair) {
  SurfaceMesh mesh = Cube();
  mesh.vertices.push_back({0.25, 0, 0});
  mesh.triangles[4] = {0, 8, 5};
  mesh.triangles.push_back({8, 1, 5});
  const CheckedMesh joined = Check(mesh);
  ExpectTheClosedCube(joined, 1e-15);
  ExpectSameTriangles(joined.surface, mesh);
  EXPECT_TRUE(Says(joined, "Joined the faces at 1 hanging vertex"));
  EXPECT_EQ(joined.SourceTriangle(13), 1);
  EXPECT_EQ(CountOf(kOpenEdges, Check(mesh, {.repair = false})), 3);
  EXPECT_EQ(CountOf(kOpenEdges, Check(mesh, {.has_first_rules = true})), 3);

  // A triangle without area closes the crack, but a function could jump across it.
  mesh.triangles.push_back({0, 1, 8});
  ExpectTheClosedCube(Check(mesh), 1e-15);
}

TEST(SeamsTest, JudgesTheRoundingInTheSourcesUnit) {
  const SurfaceMesh mesh = Printed(Tilted(CubeOfFaces({3, 3, 3, 3, 3, 3}), 1), 6, 1);
  EXPECT_TRUE(Check(mesh, {.scale = 0.0254}).report.closed);
  EXPECT_FALSE(Check(mesh, {.has_first_rules = true}).report.closed);
}

TEST(SeamsTest, AGapOfManyLastDigitsStays) {
  EXPECT_FALSE(Check(Printed(Tilted(WithLiftedLid(2e-4), 1), 6, 1)).report.closed);
  EXPECT_FALSE(Check(Printed(Tilted(WithLiftedLid(2e-6), 1), 12, 1)).report.closed);
  // A distant body has coarser digits, which say nothing about this one.
  const SurfaceMesh both = Tilted(WithLiftedLid(2e-4) + Cube({1000, 0, 0}, 10), 1);
  EXPECT_EQ(Check(Printed(both, 6, 1)).report.components, 3);
}

TEST(SeamsTest, RoundNumbersAreMeantUnlessTheTextShowsItsDigits) {
  EXPECT_FALSE(Check(WithLiftedLid(1e-3)).report.closed);
  const SurfaceMesh mesh = WithLiftedLid(1e-5);
  const auto is_closed_as = [&](const char* word) {
    PrintedDigits digits;
    digits.Include(word);
    return Check(mesh, {.printed = digits}).report.closed;
  };
  EXPECT_TRUE(is_closed_as("1.00001"));
  EXPECT_TRUE(is_closed_as("-1.00000E+00"));
  EXPECT_FALSE(is_closed_as("1.000010000"));
}

}  // namespace
}  // namespace h2bem
