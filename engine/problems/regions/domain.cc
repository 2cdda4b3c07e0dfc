#include "engine/problems/regions/domain.h"

#include <cstdint>
#include <string>
#include <utility>

#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/wording.h"

namespace h2bem {

std::string Domain::PlaceOf(const Boundary& boundary, int32_t triangle) const {
  if (partition.is_aperture(triangle)) return PointText(Centroid(partition.mesh, triangle));
  return PlaceText(boundary.Place(sources[triangle]));
}

Domain DomainOn(DividingSurface surface, Partition partition) {
  Domain domain;
  DisjointSets wholes(partition.region_count);
  for (int32_t i = 0; i < partition.triangle_count(); ++i) {
    domain.fronts.push_back(FrontOf(i));
    if (partition.is_aperture(i))
      wholes.Join(partition.region_of_face[FrontOf(i)], partition.region_of_face[BackOf(i)]);
  }
  domain.wholes = wholes.FindAll();
  domain.media.resize(partition.region_count);
  domain.roles.resize(partition.triangle_count(), Role::kInterface);
  domain.conductors.resize(partition.triangle_count(), kNoGroup);
  domain.partition = std::move(partition);
  domain.sources = std::move(surface.sources);
  domain.welds = std::move(surface.welds);
  return domain;
}

}  // namespace h2bem
