// Meshes as CAD programs export them, for tests.

#ifndef ENGINE_TESTING_TEST_SEAMS_H_
#define ENGINE_TESTING_TEST_SEAMS_H_

#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <utility>

#include "engine/mesh/surface_mesh.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {

// The unit cube. Each face is a grid of its own, with this many squares along a side and its own
// copies of the vertices. The faces are x = 0, x = 1, y = 0 and so on.
inline SurfaceMesh CubeOfFaces(const std::array<int, 6>& divisions) {
  SurfaceMesh mesh;
  for (int face = 0; face < 6; ++face) {
    const int n = divisions[face];
    const auto first = static_cast<int32_t>(mesh.vertices.size());
    // This order makes the face point outward.
    const int across = (face / 2 + 2 - face % 2) % 3;
    const int along = (face / 2 + 1 + face % 2) % 3;
    for (int i = 0; i <= n; ++i) {
      for (int j = 0; j <= n; ++j) {
        Vec3& vertex = mesh.vertices.emplace_back();
        vertex[face / 2] = face % 2;
        vertex[across] = static_cast<double>(i) / n;
        vertex[along] = static_cast<double>(j) / n;
        if (i == n || j == n) continue;
        const int32_t corner = first + i * (n + 1) + j;
        mesh.triangles.push_back({corner, corner + n + 1, corner + n + 2});
        mesh.triangles.push_back({corner, corner + n + 2, corner + 1});
      }
    }
  }
  return mesh;
}

// Turns the mesh about the x axis and then about the z axis, so that no coordinate is round.
inline SurfaceMesh Tilted(SurfaceMesh mesh, double angle) {
  return Moved(std::move(mesh), {}, 1, angle);
}

// Rounds the mesh to this many significant digits. Each coordinate first gets an error of a third
// of the last digit of 0.5, so that some copies of a vertex round the other way.
inline SurfaceMesh Printed(SurfaceMesh mesh, int digits, unsigned seed) {
  std::mt19937 engine(seed);
  std::uniform_real_distribution<double> error(-0.33, 0.33);
  for (Vec3& vertex : mesh.vertices) {
    for (int axis = 0; axis < 3; ++axis) {
      std::array<char, 40> text = {};
      const double value = vertex[axis] + error(engine) * std::pow(10.0, -digits);
      if (std::snprintf(text.data(), text.size(), "%.*g", digits, value) > 0)
        vertex[axis] = std::strtod(text.data(), nullptr);
    }
  }
  return mesh;
}

}  // namespace h2bem

#endif  // ENGINE_TESTING_TEST_SEAMS_H_
