#include <gtest/gtest.h>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

// The unit cube's corners, a point above it and one beside it.
std::string GridOfCells(const std::string& cells, const std::string& types) {
  return "# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 10 float\n"
         "0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1 0.5 0.5 2 0.5 -1 1.5\nCELLS " +
         cells + "\nCELL_TYPES " + types + "\n";
}

void ExpectSolid(const std::string& content, size_t triangles, double volume) {
  const SurfaceMesh mesh = Read(content).surface;
  double sum = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    sum += Dot(mesh.vertices[a] + Vec3{3, 5, 7},
               Cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a])) /
           6;
  }
  EXPECT_EQ(mesh.triangles.size(), triangles) << content;
  EXPECT_NEAR(sum, volume, 1e-14) << content;
}

TEST(BoundaryTest, FacesOutwardWhicheverWayTheCornersRun) {
  ExpectSolid(GridOfCells("1 5 4 0 1 3 4", "1 10"), 4, 1.0 / 6);
  ExpectSolid(GridOfCells("1 5 4 1 0 3 4", "1 10"), 4, 1.0 / 6);
  ExpectSolid(GridOfCells("1 7 6 0 1 3 4 5 7", "1 13"), 8, 0.5);
  ExpectSolid(GridOfCells("1 7 6 0 3 1 4 7 5", "1 13"), 8, 0.5);
  ExpectSolid(GridOfCells("1 9 8 4 5 6 7 0 1 2 3", "1 12"), 12, 1);
  ExpectSolid(GridOfCells("1 9 8 0 1 3 2 4 5 7 6", "1 11"), 12, 1);
}

TEST(BoundaryTest, LeavesOutTheFacesBetweenElementsOfAnyShape) {
  ExpectSolid(GridOfCells("3 20 8 0 1 2 3 4 5 6 7  5 4 5 6 7 8  4 4 5 8 9", "3 12 14 10"), 16,
              1 + 1.0 / 3 + 1.25 / 6);
  // A prism and a collapsed hexahedron.
  ExpectSolid(GridOfCells("2 16 6 0 1 3 4 5 7  8 1 2 3 3 5 6 7 7", "2 13 12"), 12, 1);
}

TEST(BoundaryTest, SurfaceElementsComeFirstAndPolyhedraNeedThem) {
  const std::string cells = "2 9 4 0 1 3 4  3 0 1 3";
  EXPECT_EQ(Read(GridOfCells(cells, "2 10 5")).surface.triangles, (Triangles{{0, 1, 3}}));
  EXPECT_EQ(Read(GridOfCells(cells, "2 42 5")).surface.triangles, (Triangles{{0, 1, 3}}));
  ExpectRefusal(GridOfCells(cells, "2 42 4"), "line 7: this volume mesh has no surface elements");
  ExpectRefusal(GridOfCells("1 5 4 0 1 3 10", "1 10"), "line 7: a volume refers to vertex 10");
}

}  // namespace
}  // namespace h2bem
