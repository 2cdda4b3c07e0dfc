#include "engine/testing/test_meshes.h"

#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "engine/mesh/sphere.h"

namespace h2bem {

SurfaceMesh MakeBrick(const Vec3& extent, int n, double grading) {
  SurfaceMesh mesh;
  const auto graded = [&](int i) {
    const double from_edge = std::pow(2.0 * std::min(i, n - i) / n, grading) / 2;
    return 2 * i < n ? from_edge : 1 - from_edge;
  };
  std::map<std::array<int, 3>, int32_t> numbers;
  for (int face = 0; face < 6; ++face) {
    const bool is_upper = face % 2 == 1;
    const auto vertex = [&](int i, int j) {
      std::array<int, 3> lattice{};
      lattice[face / 2] = is_upper ? n : 0;
      lattice[(face / 2 + 1) % 3] = is_upper ? i : j;
      lattice[(face / 2 + 2) % 3] = is_upper ? j : i;
      const auto [place, is_new] = numbers.emplace(lattice, std::ssize(numbers));
      if (is_new) {
        mesh.vertices.push_back({extent.x * graded(lattice[0]), extent.y * graded(lattice[1]),
                                 extent.z * graded(lattice[2])});
      }
      return place->second;
    };
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        mesh.triangles.push_back({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)});
        mesh.triangles.push_back({vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
      }
    }
  }
  return mesh;
}

SurfaceMesh MakeNeedleCylinder(double radius, double length, int n) {
  SurfaceMesh mesh = {{{0, 0, 0}, {0, 0, length}}, {}};
  for (int i = 0; i < n; ++i) {
    const double angle = 2 * std::numbers::pi * i / n;
    for (const double z : {0.0, length}) {
      mesh.vertices.push_back({radius * std::cos(angle), radius * std::sin(angle), z});
    }
    const int32_t low = 2 + 2 * i;
    const int32_t next = 2 + 2 * ((i + 1) % n);
    mesh.triangles.insert(
        mesh.triangles.end(),
        {{0, next, low}, {low, next, next + 1}, {low, next + 1, low + 1}, {1, low + 1, next + 1}});
  }
  return mesh;
}

SurfaceMesh MakeMixedMesh() {
  const SurfaceMesh balls = Joined(MakeSphere(2), Moved(MakeSphere(3), {6, 1, 0}, 0.8, 0.3));
  const SurfaceMesh slivers = {{{0, 0, 1.02}, {1, 0, 1.02}, {1, 0.01, 1.02}, {0, 0.01, 1.03}},
                               {{0, 1, 2}, {0, 2, 3}}};
  return Joined(balls, slivers);
}

SurfaceMesh WithSlivers(SurfaceMesh mesh, double offset) {
  const size_t count = mesh.triangles.size();
  for (size_t i = 0; i < count; i += 10) {
    const auto [a, b, c] = mesh.triangles[i];
    const Vec3 corner = mesh.vertices[a];
    const auto cut = static_cast<int32_t>(mesh.vertices.size());
    mesh.vertices.push_back(corner + (i % 20 == 0 ? 0.5 : offset) * (mesh.vertices[b] - corner) +
                            offset * (mesh.vertices[c] - corner));
    mesh.triangles[i] = {a, b, cut};
    mesh.triangles.insert(mesh.triangles.end(), {{b, c, cut}, {c, a, cut}});
  }
  return mesh;
}

SurfaceMesh Moved(SurfaceMesh mesh, const Vec3& shift, double scale, double angle) {
  const auto turn = [&](double& u, double& v) {
    u = std::cos(angle) * u -
        std::sin(angle) * std::exchange(v, std::sin(angle) * u + std::cos(angle) * v);
  };
  for (Vec3& vertex : mesh.vertices) {
    turn(vertex.y, vertex.z);
    turn(vertex.x, vertex.y);
    vertex = scale * vertex + shift;
  }
  return mesh;
}

SurfaceMesh AsSoup(const SurfaceMesh& mesh) {
  SurfaceMesh soup;
  for (const Triangle& triangle : mesh.triangles) {
    const auto first = static_cast<int32_t>(soup.vertices.size());
    soup.triangles.push_back({first, first + 1, first + 2});
    for (const int32_t vertex : triangle) soup.vertices.push_back(mesh.vertices[vertex]);
  }
  return soup;
}

SurfaceMesh Joined(SurfaceMesh first, const SurfaceMesh& second) {
  const auto offset = static_cast<int32_t>(first.vertices.size());
  first.vertices.insert(first.vertices.end(), second.vertices.begin(), second.vertices.end());
  for (const auto& [a, b, c] : second.triangles) {
    first.triangles.push_back({a + offset, b + offset, c + offset});
  }
  return first;
}

}  // namespace h2bem
