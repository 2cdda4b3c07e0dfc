#include "engine/mesh/regions/covering.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "engine/mesh/check/intersections.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/triangle_search.h"

namespace h2bem {
namespace {

// Two faces count as one up to this part of a triangle's longest edge, and up to this angle.
constexpr double kWidestGap = 1e-6;
constexpr double kWidestAngle = 1e-3;

class CoverFinder {
 public:
  CoverFinder(const SurfaceMesh& mesh, const std::vector<bool>& is_suspect,
              std::span<const int32_t> owners, Covering& covering)
      : mesh_(mesh), owners_(owners), search_(mesh, is_suspect), covering_(covering) {}

  void TryToCover(int32_t triangle) {
    const auto covers = [&](int32_t other) {
      return !covering_.is_covered[other] &&
             (owners_[triangle] < 0 || owners_[other] == owners_[triangle]);
    };
    const auto [a, b, c] = CornersOf(mesh_, triangle);
    constexpr int kSteps = 8;
    for (int i = 0; i <= kSteps; ++i) {
      for (int j = 0; i + j <= kSteps; ++j) {
        // The points keep just inside the edges, where neighbours do not count.
        const Vec3 point =
            a + (i + 0.01) / (kSteps + 0.03) * (b - a) + (j + 0.01) / (kSteps + 0.03) * (c - a);
        if (std::ranges::none_of(LyingOn(triangle, point), covers)) return;
      }
    }
    covering_.is_covered[triangle] = true;
  }

  void AddPairs(int32_t kept) {
    for (const int32_t other : LyingOn(kept, Centroid(mesh_, kept))) {
      if (covering_.is_covered[other]) covering_.pairs.push_back({other, kept});
    }
  }

 private:
  std::vector<int32_t> LyingOn(int32_t triangle, const Vec3& point) const {
    std::vector<int32_t> others = search_.Within(kWidestGap * LongestEdge(mesh_, triangle), point);
    std::erase_if(others, [&](int32_t other) {
      return other == triangle ||
             Norm(Cross(NormalOf(mesh_, other), NormalOf(mesh_, triangle))) > kWidestAngle;
    });
    return others;
  }

  const SurfaceMesh& mesh_;
  std::span<const int32_t> owners_;
  TriangleSearch search_;
  Covering& covering_;
};

}  // namespace

Covering FindCovering(const CheckedMesh& mesh, std::span<const Duplicate> duplicates,
                      std::span<const int32_t> owners) {
  const SurfaceMesh& surface = mesh.conforming();
  Covering covering = {std::vector<bool>(surface.triangles.size()), {}, {}};
  std::vector<bool> is_suspect(surface.triangles.size());
  for (const int32_t triangle : mesh.intersecting) is_suspect[triangle] = true;
  for (const auto& [copy, original] : duplicates) is_suspect[copy] = is_suspect[original] = true;
  std::vector<int32_t> suspects = IndicesWhere(
      is_suspect.size(), [&](int32_t i) { return is_suspect[i] && TriangleArea(surface, i) > 0; });
  if (suspects.empty()) return covering;
  // The large go first, so that the finer of two meshes stays. Of equal ones, the first stays.
  std::ranges::sort(suspects, {}, [&](int32_t i) {
    return std::tuple(owners[i] >= 0,
                      -static_cast<float>(TriangleArea(surface, i) / mesh.report.area), -i);
  });
  CoverFinder finder(surface, is_suspect, owners, covering);
  for (const int32_t triangle : suspects) finder.TryToCover(triangle);
  std::erase_if(suspects, [&](int32_t i) -> bool { return covering.is_covered[i]; });
  for (const int32_t triangle : suspects) finder.AddPairs(triangle);
  std::ranges::sort(suspects);
  if (!suspects.empty()) covering.clashing = FindIntersections(surface, suspects).triangles;
  for (const auto& [copy, original] : duplicates) {
    if (!covering.is_covered[copy] && !covering.is_covered[original] &&
        TriangleArea(surface, copy) > 0)
      covering.clashing.push_back(copy);
  }
  return covering;
}

}  // namespace h2bem
