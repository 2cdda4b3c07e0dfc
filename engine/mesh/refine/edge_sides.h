#ifndef ENGINE_MESH_REFINE_EDGE_SIDES_H_
#define ENGINE_MESH_REFINE_EDGE_SIDES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Numbers the edges of a mesh. Any number of triangles may share one. Side i of triangle t has the
// number 3t + i.
class EdgeSides {
 public:
  explicit EdgeSides(const SurfaceMesh& mesh);

  int32_t size() const { return static_cast<int32_t>(firsts_.size()) - 1; }
  int32_t EdgeOf(int32_t triangle, int side) const { return edges_[3 * int64_t{triangle} + side]; }
  std::span<const int64_t> SidesOf(int32_t edge) const {
    return {sides_.data() + firsts_[edge], sides_.data() + firsts_[edge + 1]};
  }

 private:
  std::vector<int32_t> edges_;
  std::vector<int64_t> sides_;
  std::vector<int64_t> firsts_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_EDGE_SIDES_H_
