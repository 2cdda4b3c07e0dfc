// What the tests of the check share.

#ifndef ENGINE_TESTING_CHECK_TEST_SUPPORT_H_
#define ENGINE_TESTING_CHECK_TEST_SUPPORT_H_

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <utility>

#include "engine/mesh/check/check.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {

// A cube with outward normals.
inline SurfaceMesh Cube(const Vec3& corner = {}, double side = 1) {
  SurfaceMesh mesh;
  for (int i = 0; i < 8; ++i) {
    mesh.vertices.push_back(corner + side * Cast<double>(Vector3<int>{i % 2, i / 2 % 2, i / 4}));
  }
  mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return mesh;
}

inline SurfaceMesh Ball(const Vec3& center, double radius, int divisions = 4) {
  return Moved(MakeSphere(divisions), center, radius);
}

// Flips the triangles 0, step, 2 step and so on.
inline SurfaceMesh Flipped(SurfaceMesh mesh, size_t step = 1) {
  for (size_t i = 0; i < mesh.triangles.size(); i += step) {
    std::swap(mesh.triangles[i][1], mesh.triangles[i][2]);
  }
  return mesh;
}

inline SurfaceMesh operator+(SurfaceMesh mesh, const SurfaceMesh& more) {
  return Joined(std::move(mesh), more);
}

inline CheckedMesh Check(const SurfaceMesh& mesh, const CheckOptions& options = {}) {
  const auto checked = CheckMesh(mesh, {}, options);
  EXPECT_TRUE(checked.ok()) << checked.status();
  return checked.value_or(CheckedMesh{});
}

// Compares by position, since welding renumbers the vertices.
inline void ExpectSameTriangles(const SurfaceMesh& actual, const SurfaceMesh& expected) {
  ASSERT_EQ(actual.triangles.size(), expected.triangles.size());
  for (int64_t t = 0; t < std::ssize(actual.triangles); ++t) {
    ASSERT_TRUE(CornersOf(actual, t) == CornersOf(expected, t)) << "triangle " << t;
  }
}

inline bool Says(const CheckedMesh& mesh, const std::string& start) {
  return std::ranges::any_of(mesh.report.findings,
                             [&](const Finding& each) { return each.message.starts_with(start); });
}

inline int64_t CountOf(FindingKind kind, const CheckedMesh& mesh) {
  const Finding* finding = mesh.report.Find(kind);
  return finding == nullptr ? 0 : finding->count;
}

}  // namespace h2bem

#endif  // ENGINE_TESTING_CHECK_TEST_SUPPORT_H_
