#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_ACCURACY_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_ACCURACY_H_

#include "engine/formulations/regions/trace_space.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

// Lowers the default tolerance and residual as far as the contrasts and the low frequencies in the
// regions need. Passes on the domain's warnings, and adds those on waves that the mesh does not
// resolve.
void HeedRegions(const TraceSpace& space, bool has_incident_waves, SolveSetting& setting);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_ACCURACY_H_
