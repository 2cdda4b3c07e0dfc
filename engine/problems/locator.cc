#include "engine/problems/locator.h"

#include <optional>
#include <vector>

namespace h2bem {

Locator::Locator(const Boundary& boundary, const std::vector<bool>& present)
    : search_(boundary.mesh(), present),
      is_closed_(boundary.closed().begin(), boundary.closed().end()) {}

// This is how often a ray leaves a body, less how often it enters one.
std::optional<int> Locator::Winding(const Vec3& point) const {
  const auto crossings = search_.AlongSomeRay(point, {}, is_closed_);
  if (!crossings) return std::nullopt;
  int winding = 0;
  for (const TriangleSearch::Crossing& crossing : *crossings)
    winding += crossing.is_along_normal ? 1 : -1;
  return winding;
}

Place Locator::Find(const Vec3& point) const {
  if (!search_.Within(search_.resolution(), point).empty()) return Place::kOnSurface;
  const std::optional<int> winding = Winding(point);
  if (!winding) return Place::kOnSurface;
  return *winding > 0 ? Place::kInside : Place::kOutside;
}

}  // namespace h2bem
