#include "engine/testing/test_regions.h"

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {

std::unique_ptr<Body> BodyOf(const Parts& parts) {
  SurfaceMesh mesh;
  std::vector<MeshGroup> groups;
  for (const auto& [name, part] : parts) {
    groups.push_back({name, std::ssize(groups) + 1, std::vector<int32_t>(part.triangles.size())});
    std::iota(groups.back().triangles.begin(), groups.back().triangles.end(),
              mesh.triangles.size());
    mesh = Joined(std::move(mesh), part);
  }
  for (Vec3& vertex : mesh.vertices) {
    for (int axis = 0; axis < 3; ++axis) vertex[axis] = std::round(vertex[axis] * 0x1p36) / 0x1p36;
  }
  return std::make_unique<Body>(std::move(mesh), std::move(groups));
}

SurfaceMesh Where(const SurfaceMesh& mesh, const std::function<bool(const Vec3&)>& passes) {
  SurfaceMesh part = {mesh.vertices, {}};
  for (const int32_t i : GroupWhere("", mesh, passes).triangles)
    part.triangles.push_back(mesh.triangles[i]);
  return part;
}

SurfaceMesh Ball(int n, double radius, const Vec3& center) {
  return Moved(MakeSphere(n), center, radius);
}

SurfaceMesh EvenDisc(int n) {
  SurfaceMesh disc = Where(MakeSphere(n), [](const Vec3& x) { return x.z > 0; });
  for (Vec3& vertex : disc.vertices) {
    const double ring =
        1 - std::abs(vertex.z) / (std::abs(vertex.x) + std::abs(vertex.y) + std::abs(vertex.z));
    vertex.z = 0;
    if (ring > 0) vertex = ring / Norm(vertex) * vertex;
  }
  return disc;
}

Scalar ScatteredByBall(const Vec3& x, double wavenumber, double sound_speed, double density) {
  const auto hankel = [](unsigned n, double z) {
    return Scalar(std::sph_bessel(n, z), std::sph_neumann(n, z));
  };
  const auto slope = [&](unsigned n, double z) { return n / z * hankel(n, z) - hankel(n + 1, z); };
  const double inside = wavenumber / sound_speed;
  Scalar sum = 0;
  for (unsigned n = 0; n < wavenumber + 4 * std::cbrt(wavenumber) + 8; ++n) {
    const double admittance =
        slope(n, inside).real() / hankel(n, inside).real() / (sound_speed * density);
    const Scalar mismatch = slope(n, wavenumber) - admittance * hankel(n, wavenumber);
    sum -= std::pow(kI, n) * (2.0 * n + 1) * mismatch.real() / mismatch *
           hankel(n, wavenumber * Norm(x)) * std::legendre(n, x.z / Norm(x));
  }
  return sum;
}

}  // namespace h2bem
