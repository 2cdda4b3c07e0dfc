#ifndef ENGINE_MESH_TRIANGLE_SEARCH_H_
#define ENGINE_MESH_TRIANGLE_SEARCH_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/mesh/box_tree.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Finds the triangles near a point, and those along a ray. The mesh must outlive it. Thread-safe.
class TriangleSearch {
 public:
  struct Crossing {
    Vec3 point;
    int32_t triangle;
    bool is_along_normal;  // Whether the ray passes from the triangle's back to its front.
  };

  // Unless `present` is empty, it marks the triangles that count. Those without area never do.
  explicit TriangleSearch(const SurfaceMesh& mesh, const std::vector<bool>& present = {});

  std::vector<int32_t> Within(double reach, const Vec3& point) const;

  // The crossings of some ray from the point, the nearest first, with the triangles that `counts`
  // marks, or with all. No component of its direction has another sign than that of `heading`.
  // There is no result if every ray that was tried grazes an edge.
  std::optional<std::vector<Crossing>> AlongSomeRay(const Vec3& point, const Vec3& heading,
                                                    const std::vector<bool>& counts = {}) const;

  // The rounding of coordinates may blur distances up to this.
  double resolution() const { return resolution_; }

 private:
  std::optional<std::vector<Crossing>> Along(const Vec3& point, const Vec3& direction,
                                             const std::vector<bool>& counts) const;

  const SurfaceMesh& mesh_;
  double resolution_;
  BoxTree tree_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_TRIANGLE_SEARCH_H_
