// Finds the regions into which a surface divides space. Any number of triangles may meet at an
// edge, and their normals may point either way.
//
// Around an edge, each face looks at the next one across a wedge of space. Faces that are linked in
// this way form a *shell*, which is a closed surface: a screen's two faces are linked at its rim. A
// bounded region has one shell around it, and any region may have shells within it, its *holes*.
// A face that looks at a mirror instead is linked to its own image.

#ifndef ENGINE_MESH_REGIONS_PARTITION_H_
#define ENGINE_MESH_REGIONS_PARTITION_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/regions/region_map.h"

namespace h2bem {

struct RegionShell {
  double volume = 0;  // What it encloses. It is negative for a hole, and 0 for a screen.
  double area = 0;    // The area of all its faces.
  bool is_hole = true;
  bool is_below = false;  // Whether it lies below the half space's plane.
  int planes = 0;         // Bit i says that a face looks at plane i of Mirrors::All.
  int32_t region = kOutermost;
};

struct Partition : RegionMap {
  const RegionShell& ShellOf(int32_t face) const { return shells[shell_of_face[face]]; }
  int32_t SectorOf(int32_t face, int corner) const { return sector_of_corner[3 * face + corner]; }

  std::vector<double> areas;
  int32_t region_count = 2;
  std::vector<RegionShell> shells;
  std::vector<int32_t> shell_of_face;
  // A *sector* is a part of space around a vertex: the corners there of faces that are linked.
  std::vector<int32_t> sector_of_corner;
  std::vector<uint8_t> planes_of_sector;  // As in RegionShell.
};

// `map` lacks only its regions. Its triangles must differ, and have three vertices each. Unless
// `divides_nothing` is empty, it marks triangles whose two faces count as linked, so that they may
// cross each other. FAILED_PRECONDITION if a shell's region cannot be told.
absl::StatusOr<Partition> FindPartition(RegionMap map,
                                        const std::vector<bool>& divides_nothing = {});

// All faces but those behind a mirror lie in the outermost region, and each vertex is one sector.
// This serves conductors in one medium, whose insides need not be told from the outside.
Partition Undivided(RegionMap map);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_PARTITION_H_
