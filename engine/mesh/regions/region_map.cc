#include "engine/mesh/regions/region_map.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

namespace h2bem {

Vec3 RegionMap::Away(bool is_below) const {
  Vec3 away = sides;
  if (mirrors.half_space) away[mirrors.half_space->axis] = is_below ? -1 : 1;
  return away;
}

RegionLocator::RegionLocator(const RegionMap& map) : map_(map), search_(map.mesh) {
  for (int32_t i = 0; i < map.triangle_count(); ++i)
    divides_.push_back(map.region_of_face[FrontOf(i)] != map.region_of_face[BackOf(i)]);
}

double RegionLocator::lifted_coordinate() const {
  constexpr double kResolutions = 1000;
  return map_.mirrors.half_space.value_or(Plane()).position + kResolutions * search_.resolution();
}

RegionLocator::Found RegionLocator::Find(const Vec3& point) const {
  Found found;
  Vec3 start = point;
  for (const Plane& plane : map_.mirrors.symmetry) {
    if ((point[plane.axis] - plane.position) * map_.sides[plane.axis] < 0)
      start = ImageOf(start, {&plane, 1}, 1);
  }
  const std::vector<int32_t> near = search_.Within(search_.resolution(), start);
  if (!std::ranges::all_of(near, [&](int32_t triangle) { return map_.is_aperture(triangle); }))
    return found;
  bool is_below = false;
  if (const std::optional<Plane>& plane = map_.mirrors.half_space) {
    found.is_on_aperture = !near.empty();
    if (found.is_on_aperture) start[plane->axis] = lifted_coordinate();
    is_below = start[plane->axis] < plane->position - search_.resolution();
  }
  const auto crossings = search_.AlongSomeRay(start, map_.Away(is_below), divides_);
  if (!crossings) return found;
  if (crossings->empty()) {
    found.region = is_below ? kBeyond : kOutermost;
  } else {
    const TriangleSearch::Crossing& first = crossings->front();
    found.region = map_.region_of_face[first.is_along_normal ? BackOf(first.triangle)
                                                             : FrontOf(first.triangle)];
  }
  return found;
}

}  // namespace h2bem
