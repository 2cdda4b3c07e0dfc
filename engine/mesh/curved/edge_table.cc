#include "engine/mesh/curved/edge_table.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace h2bem {

EdgeTable::EdgeTable(const SurfaceMesh& mesh)
    : mesh_(mesh), edges_(3 * mesh.triangles.size()), twins_(edges_.size(), kNone) {
  absl::flat_hash_map<std::pair<int32_t, int32_t>, int32_t> between;
  between.reserve(edges_.size() / 2);
  std::vector<int32_t> counts;
  for (int32_t side = 0; side < side_count(); ++side) {
    const auto [entry, is_new] = between.try_emplace(std::minmax({From(side), To(side)}), size());
    if (is_new) {
      first_sides_.push_back(side);
      counts.push_back(0);
    }
    edges_[side] = entry->second;
    ++counts[entry->second];
  }
  for (int32_t side = 0; side < side_count(); ++side) {
    const int32_t first = FirstSide(EdgeOf(side));
    if (side == first || counts[EdgeOf(side)] != 2) continue;
    twins_[side] = first;
    twins_[first] = side;
  }
}

}  // namespace h2bem
