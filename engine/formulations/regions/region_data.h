// The boundary data and the incident waves of a problem with regions.

#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_DATA_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_DATA_H_

#include <cstdint>
#include <map>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/formulations/regions/trace_space.h"

namespace h2bem {

// For each region of the partition, and then each load, the incident waves that belong to it.
using WavesOfRegions = std::map<int32_t, std::vector<std::vector<Wave>>>;

// A point source belongs to the region that holds it, and a plane wave to the outermost.
WavesOfRegions PlaceWaves(const Domain& domain, const Problem& problem);

// The given entries of z, with a column for each load. INVALID_ARGUMENT says where a function is
// not finite.
absl::StatusOr<MultiVector> GivenEntries(const TraceSpace& space, const Boundary& boundary,
                                         const Problem& problem, Scalar wavenumber,
                                         const Progress& progress);

// The part of the waves that has the space's parities, with its reflection in a half space, as the
// terms v and ∂v/∂ν of the residuals of calderon.h.
absl::StatusOr<MultiVector> IncidentResiduals(const TraceSpace& space, const WavesOfRegions& waves,
                                              int64_t loads, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_DATA_H_
