#include "engine/mesh/regions/region_graph.h"

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace h2bem {

RegionGraph::RegionGraph(const Partition& partition)
    : partition_(partition), faces_toward_(partition.region_count) {
  for (int32_t face = 0; face < 2 * partition.triangle_count(); ++face)
    ++faces_toward_[partition.region_of_face[face]][partition.region_of_face[Opposite(face)]];
}

std::vector<int> RegionGraph::DepthsBehind(std::span<const int32_t> triangles) const {
  std::map<std::pair<int32_t, int32_t>, int64_t> barred;
  for (const int32_t triangle : triangles) {
    for (const int32_t face : {FrontOf(triangle), BackOf(triangle)})
      ++barred[{partition_.region_of_face[face], partition_.region_of_face[Opposite(face)]}];
  }
  std::vector<int> depths(partition_.region_count, -1);
  std::deque<std::pair<int32_t, int>> queue = {{kOutermost, 0}};
  while (!queue.empty()) {
    const auto [region, depth] = queue.front();
    queue.pop_front();
    if (depths[region] >= 0 || region == kBeyond) continue;
    depths[region] = depth;
    for (const auto& [next, faces] : faces_toward_[region]) {
      if (depths[next] >= 0) continue;
      const auto found = barred.find({region, next});
      if (found != barred.end() && found->second == faces) {
        queue.emplace_back(next, depth + 1);
      } else {
        queue.emplace_front(next, depth);
      }
    }
  }
  return depths;
}

}  // namespace h2bem
