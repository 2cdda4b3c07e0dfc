#ifndef ENGINE_MESH_REGIONS_FACE_LINKS_H_
#define ENGINE_MESH_REGIONS_FACE_LINKS_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/regions/region_map.h"

namespace h2bem {

// The faces that look at each other across an edge: see partition.h.
struct FaceLinks {
  DisjointSets faces;
  DisjointSets corners;  // Corner i of a face's triangle has the number 3 · face + i.
  // For each such corner, the planes that its face looks at across an edge that ends there.
  std::vector<uint8_t> planes;
};

FaceLinks LinkFaces(const RegionMap& map);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_FACE_LINKS_H_
