#ifndef ENGINE_MESH_REGIONS_REGION_LIST_H_
#define ENGINE_MESH_REGIONS_REGION_LIST_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/check/check.h"

namespace h2bem {

// A bounded region, as a user would look for it.
struct ListedRegion {
  double volume = 0;
  Vec3 point = {};              // It lies well inside.
  std::vector<int32_t> groups;  // The indices of the groups that bound it.
};

struct RegionList {
  std::vector<ListedRegion> largest;  // The largest comes first.
  int64_t count = 0;
};

// Describes up to `most` regions. FAILED_PRECONDITION if different surfaces cross.
absl::StatusOr<RegionList> ListRegions(const CheckedMesh& mesh, size_t most);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_REGION_LIST_H_
