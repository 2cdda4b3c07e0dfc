#ifndef ENGINE_PROBLEMS_LOCATOR_H_
#define ENGINE_PROBLEMS_LOCATOR_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/h2/trees/cluster_tree.h"
#include "engine/problems/boundary.h"

namespace h2bem {

enum class Place : std::uint8_t { kOutside, kInside, kOnSurface };

// Tells on which side of a boundary a point lies. The boundary must outlive it. Thread-safe.
class Locator {
 public:
  // Unless `present` is empty, it marks the triangles that count.
  explicit Locator(const Boundary& boundary, const std::vector<bool>& present = {});

  Place Find(const Vec3& point) const;
  // How many bodies hold a point that is not on the surface, less the cavities that do. None if
  // that cannot be told.
  std::optional<int> Winding(const Vec3& point) const;
  std::vector<int32_t> TrianglesWithin(double reach, const Vec3& point) const;
  // The rounding of coordinates may blur distances up to this.
  double resolution() const { return resolution_; }

 private:
  // Calls visit(triangle) within the clusters whose boxes pass.
  template <class Passes, class Visit>
  void Search(int32_t cluster, const Passes& passes, const Visit& visit) const;

  // How often a ray leaves a body, less how often it enters one. None if it grazes an edge.
  std::optional<int> WindingAlong(const Vec3& point, const Vec3& direction) const;

  const Boundary& boundary_;
  ClusterTree tree_;
  double resolution_;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_LOCATOR_H_
