// The plan of a capacitance with media, mirrors or floating conductors: see calderon.h. A
// conductor's charge is the residual of the equation that it would have if it floated. That makes
// the matrix symmetric, and its error the square of the field's.
//
// At a frequency, a conductivity σ adds iσ/ω to the permittivity. Without one it drives a steady
// current, which is a second system, and whose field is the solution's.

#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_CAPACITANCE_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_CAPACITANCE_H_

#include "absl/status/statusor.h"
#include "engine/formulations/system_plan.h"
#include "engine/problems/conductors.h"

namespace h2bem {

absl::StatusOr<SystemPlan> FormulateRegions(const Conductors& conductors, SolveSetting setting);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_CAPACITANCE_H_
