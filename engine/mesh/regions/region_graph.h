#ifndef ENGINE_MESH_REGIONS_REGION_GRAPH_H_
#define ENGINE_MESH_REGIONS_REGION_GRAPH_H_

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "engine/mesh/regions/partition.h"

namespace h2bem {

// Which regions are neighbours. The partition must outlive it.
class RegionGraph {
 public:
  explicit RegionGraph(const Partition& partition);

  // For each region, the fewest of these triangles that a path from infinity must pass, or -1 if it
  // can be reached only from beyond the mirrors. No triangle may be listed twice.
  std::vector<int> DepthsBehind(std::span<const int32_t> triangles) const;

 private:
  const Partition& partition_;
  // For each region, the number of its faces that have each other region behind them.
  std::vector<std::map<int32_t, int64_t>> faces_toward_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_REGION_GRAPH_H_
