#include "engine/mesh/mirrors.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"

namespace h2bem {

std::vector<Plane> Mirrors::All() const {
  std::vector<Plane> planes = symmetry;
  if (half_space) planes.push_back(*half_space);
  return planes;
}

bool TurnsOver(int image) { return std::popcount(static_cast<unsigned>(image)) % 2 == 1; }

double ImageSign(std::span<const Plane> planes, int image) {
  double sign = 1;
  for (size_t i = 0; i < planes.size(); ++i) {
    if ((image >> i & 1) != 0 && planes[i].is_odd) sign = -sign;
  }
  return sign;
}

Vec3 ImageOf(Vec3 point, std::span<const Plane> planes, int image) {
  for (size_t i = 0; i < planes.size(); ++i) {
    if ((image >> i & 1) != 0)
      point[planes[i].axis] = 2 * planes[i].position - point[planes[i].axis];
  }
  return point;
}

SurfaceMesh WithImages(const SurfaceMesh& mesh, std::span<const Plane> planes) {
  SurfaceMesh whole;
  for (int image = 0; image < ImageCount(planes); ++image) {
    const auto first = static_cast<int32_t>(whole.vertices.size());
    for (const Vec3& vertex : mesh.vertices)
      whole.vertices.push_back(ImageOf(vertex, planes, image));
    for (auto [a, b, c] : mesh.triangles) {
      if (TurnsOver(image)) std::swap(b, c);
      whole.triangles.push_back({first + a, first + b, first + c});
    }
  }
  return whole;
}

bool LiesIn(const Plane& plane, const SurfaceMesh& mesh, int64_t triangle) {
  return std::ranges::all_of(mesh.triangles[triangle],
                             [&](int32_t vertex) { return plane.Holds(mesh.vertices[vertex]); });
}

std::string PlaneText(const Plane& plane) {
  return absl::StrFormat("%c = %.9g", "xyz"[plane.axis], plane.position);
}

}  // namespace h2bem
