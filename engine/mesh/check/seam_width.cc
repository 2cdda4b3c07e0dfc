#include "engine/mesh/check/seam_width.h"

#include <algorithm>
#include <limits>

#include "engine/base/box.h"

namespace h2bem {
namespace {

double BinaryRounding(const SurfaceMesh& mesh) {
  constexpr double kOfTheDiameter = 1e-7;
  Box bounds;
  double largest = 0;
  bool is_single = true;
  for (const Vec3& vertex : mesh.vertices) {
    bounds.Include(vertex);
    largest = std::max(largest, LargestCoordinate(vertex));
    for (int axis = 0; axis < 3; ++axis) {
      is_single = is_single && static_cast<float>(vertex[axis]) == vertex[axis];
    }
  }
  const double epsilon =
      is_single ? std::numeric_limits<float>::epsilon() : std::numeric_limits<double>::epsilon();
  return std::max(kOfTheDiameter * bounds.diameter(), 4 * epsilon * largest);
}

// The direction at a right angle to the edge, into its triangle.
Vec3 Inward(const SurfaceMesh& mesh, const Edge& edge) {
  const Vec3& from = mesh.vertices[edge.from];
  const Vec3 along = mesh.vertices[edge.to] - from;
  Vec3 arms = {};
  for (const int32_t corner : mesh.triangles[edge.triangle])
    arms = arms + (mesh.vertices[corner] - from);
  return arms - (Dot(arms, along) / Dot(along, along)) * along;
}

}  // namespace

SeamWidth::SeamWidth(const SurfaceMesh& mesh) : binary_(BinaryRounding(mesh)) {}

SeamWidth::SeamWidth(const SurfaceMesh& mesh, std::span<const Sheet> sheets,
                     const Rounding& rounding)
    : binary_(BinaryRounding(mesh)), printed_(mesh.triangles.size()) {
  for (const Sheet& sheet : sheets) {
    double largest = 0;
    for (const int32_t triangle : sheet.triangles) {
      for (const int32_t vertex : mesh.triangles[triangle])
        largest = std::max(largest, LargestCoordinate(mesh.vertices[vertex]));
    }
    const double reach = rounding.Reach(largest);
    for (const int32_t triangle : sheet.triangles) printed_[triangle] = reach;
  }
}

double SeamWidth::At(int32_t triangle, double length) const {
  // The binary rounding is a guess for the whole mesh, and the printed one is known for this place.
  constexpr double kMostBinary = 1e-3;
  constexpr double kMostPrinted = 0.05;
  return std::max(std::min(binary_, kMostBinary * length),
                  printed_.empty() ? 0 : std::min(printed_[triangle], kMostPrinted * length));
}

bool LieFaceToFace(const SurfaceMesh& mesh, const Edge& a, const Edge& b) {
  const Vec3 u = Inward(mesh, a);
  const Vec3 v = Inward(mesh, b);
  return Norm(Cross(u, v)) < 1e-3 * Dot(u, v);
}

}  // namespace h2bem
