// The Green's function of a half space holds only above its plane. So a recess becomes a region of
// its own, and an *aperture* of new triangles in the plane joins it to the space above.

#ifndef ENGINE_MESH_REGIONS_APERTURES_H_
#define ENGINE_MESH_REGIONS_APERTURES_H_

#include "absl/status/statusor.h"
#include "engine/mesh/regions/partition.h"

namespace h2bem {

// FindPartition, after the openings of any recesses have been closed. The new triangles are about
// as large as the edges around them. No triangle of `map` may cross the half space's plane.
absl::StatusOr<Partition> PartitionWithApertures(RegionMap map);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_APERTURES_H_
