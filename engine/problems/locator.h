#ifndef ENGINE_PROBLEMS_LOCATOR_H_
#define ENGINE_PROBLEMS_LOCATOR_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/mesh/triangle_search.h"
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
  const TriangleSearch& search() const { return search_; }

 private:
  TriangleSearch search_;
  std::vector<bool> is_closed_;  // It has an entry for each triangle.
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_LOCATOR_H_
