#include "engine/mesh/refine/edge_sides.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace h2bem {

EdgeSides::EdgeSides(const SurfaceMesh& mesh)
    : edges_(3 * mesh.triangles.size()), sides_(edges_.size()) {
  const auto ends = [&](int64_t side) -> std::pair<int32_t, int32_t> {
    const Triangle& triangle = mesh.triangles[side / 3];
    return std::minmax(triangle[side % 3], triangle[(side + 1) % 3]);
  };
  // A counting sort by the lower end leaves only a few sides to compare.
  std::vector<int64_t> places(mesh.vertices.size() + 1);
  for (int64_t side = 0; side < std::ssize(sides_); ++side) ++places[ends(side).first];
  std::partial_sum(places.begin(), places.end(), places.begin());
  for (int64_t side = 0; side < std::ssize(sides_); ++side)
    sides_[--places[ends(side).first]] = side;
  for (size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    std::ranges::sort(sides_.begin() + places[vertex], sides_.begin() + places[vertex + 1], {},
                      [&](int64_t side) { return std::pair(ends(side).second, side); });
  }
  for (int64_t i = 0; i < std::ssize(sides_); ++i) {
    if (i == 0 || ends(sides_[i]) != ends(sides_[i - 1])) firsts_.push_back(i);
    edges_[sides_[i]] = size();
  }
  firsts_.push_back(std::ssize(sides_));
}

}  // namespace h2bem
