#include "engine/mesh/refine/sharp_edges.h"

#include <algorithm>
#include <cmath>

#include "engine/mesh/refine/edge_sides.h"

namespace h2bem {
namespace {

std::vector<std::array<Vec3, 2>> SharpSegments(const Subdivision& mesh) {
  const EdgeSides edges(mesh.flat);
  std::vector<std::array<Vec3, 2>> segments;
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    const int64_t side = edges.SidesOf(edge).front();
    const Triangle& triangle = mesh.flat.triangles[side / 3];
    if (!mesh.descents[side / 3].IsSharp(static_cast<int>(side % 3))) continue;
    segments.push_back(
        {mesh.flat.vertices[triangle[side % 3]], mesh.flat.vertices[triangle[(side + 1) % 3]]});
  }
  return segments;
}

std::vector<BoxTree::Item> BoxesOfSegments(const std::vector<std::array<Vec3, 2>>& segments) {
  std::vector<BoxTree::Item> items;
  for (const auto& [from, to] : segments) {
    items.push_back({{from, from}, std::ssize(items)});
    items.back().box.Include(to);
  }
  return items;
}

}  // namespace

SharpEdges::SharpEdges(const Subdivision& mesh)
    : segments_(SharpSegments(mesh)), tree_(BoxesOfSegments(segments_)) {}

SharpEdges::Nearest SharpEdges::Find(const Vec3& point, int32_t hint) const {
  if (empty()) return {};
  double least_square = Box::kInfinity;
  Nearest nearest;
  const auto try_edge = [&](int64_t edge) {
    const auto& [from, to] = segments_[edge];
    const Vec3 along = to - from;
    const double place = std::clamp(Dot(point - from, along) / Dot(along, along), 0.0, 1.0);
    const Vec3 offset = point - from - place * along;
    if (Dot(offset, offset) >= least_square) return;
    least_square = Dot(offset, offset);
    nearest.edge = static_cast<int32_t>(edge);
  };
  try_edge(hint);
  tree_.ForEachPassing(
      [&](const Box& box) {
        const Vec3 gaps = Gaps(box, {point, point});
        return Dot(gaps, gaps) < least_square;
      },
      [&](const BoxTree::Item& item) { try_edge(item.index); });
  nearest.distance = std::sqrt(least_square);
  return nearest;
}

}  // namespace h2bem
