#ifndef ENGINE_MESH_REFINE_SHARP_EDGES_H_
#define ENGINE_MESH_REFINE_SHARP_EDGES_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/mesh/box_tree.h"
#include "engine/mesh/refine/subdivision.h"

namespace h2bem {

// Finds the distance to the nearest sharp edge of a mesh. Thread-safe.
class SharpEdges {
 public:
  struct Nearest {
    double distance = 0;  // It is 0 if there are no sharp edges.
    int32_t edge = 0;
  };

  explicit SharpEdges(const Subdivision& mesh);

  bool empty() const { return segments_.empty(); }
  // It is quicker with the `edge` of a point nearby.
  Nearest Find(const Vec3& point, int32_t hint) const;

 private:
  using Segment = std::array<Vec3, 2>;

  std::vector<Segment> segments_;
  BoxTree tree_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_SHARP_EDGES_H_
