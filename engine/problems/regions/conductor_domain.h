// The domain of a capacitance. Every region has a field, but for those within a single conductor.

#ifndef ENGINE_PROBLEMS_REGIONS_CONDUCTOR_DOMAIN_H_
#define ENGINE_PROBLEMS_REGIONS_CONDUCTOR_DOMAIN_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/problems/conductors.h"
#include "engine/problems/regions/domain.h"

namespace h2bem {

struct ElectricDomain {
  Domain domain;  // Its coefficients are relative permittivities.
  // These have an entry for each region.
  std::vector<double> conductivities;
  std::vector<int32_t> enclosing_conductors;  // It is kNoGroup for a region with a field.
};

// Whether one dielectric fills all space, without a mirror, and no conductor floats.
bool IsUniform(const Boundary& boundary, const Conductors& conductors);

// INVALID_ARGUMENT names the group or the place that makes the description ambiguous or impossible.
absl::StatusOr<ElectricDomain> FindDomain(const Boundary& boundary, const Conductors& conductors);

// The warning on triangles that are neither conductors nor interfaces.
std::string LeftOutWarning(int64_t triangles);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_CONDUCTOR_DOMAIN_H_
