// Where a problem is posed: the regions that have a field, and what holds on each triangle between
// them.

#ifndef ENGINE_PROBLEMS_REGIONS_DOMAIN_H_
#define ENGINE_PROBLEMS_REGIONS_DOMAIN_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/regions/dividing_surface.h"
#include "engine/mesh/regions/partition.h"
#include "engine/problems/groups.h"
#include "engine/problems/problem.h"

namespace h2bem {

enum class Role : std::uint8_t {
  kInterface,  // The field and its flux pass through.
  kDirichlet,
  kNeumann,
  kInsulated,  // No flux passes, whatever the data for the whole surface are.
};

struct RegionMedium {
  Scalar WavenumberAt(Scalar of_background) const {
    return wavenumber.value_or(slowness * of_background);
  }

  bool is_solved = false;
  // The flux is this times ∂u/∂n: a permittivity, a conductivity or the inverse of a density.
  Scalar coefficient = 1;
  Scalar slowness = 1;  // The background's speed of sound over the region's.
  std::optional<Scalar> wavenumber;
  Scalar density = 1;
};

struct Domain {
  int32_t RegionOf(int32_t face) const { return partition.region_of_face[face]; }
  bool IsSolved(int32_t face) const { return media[RegionOf(face)].is_solved; }
  // Where the user's file has a triangle of the partition, for a message.
  std::string PlaceOf(const Boundary& boundary, int32_t triangle) const;

  Partition partition;
  // See DividingSurface.
  std::vector<int32_t> sources;
  std::vector<int32_t> welds;

  // These have an entry for each region. A recess is one with the region above its aperture, which
  // is its `whole`.
  std::vector<int32_t> wholes;
  std::vector<RegionMedium> media;
  std::vector<int32_t> named;  // The index of the user's medium in it, or kBackground.

  // These have an entry for each triangle of the partition.
  std::vector<Role> roles;
  std::vector<int32_t> conductors;  // It is kNoGroup unless the triangle belongs to one.
  std::vector<int32_t> fronts;      // The face that the user's normal n points to.

  std::vector<std::string> warnings;
};

// The geometry of a domain, with all triangles as interfaces and no region solved.
Domain DomainOn(DividingSurface surface, Partition partition);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_DOMAIN_H_
