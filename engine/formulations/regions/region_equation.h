// The equations of calderon.h with their preconditioner, which inverts the leading term of each
// kind of unknown:
//
//   fluxes       V, among those that have their smallest coefficient in one region
//   nodes        W, by the single layer on all their faces
//   means        the mass matrix
//   conductors   an estimate of their capacitance
//
// Each is scaled by the coefficients around it, so the steps hardly depend on their contrast. Each
// of the constants of soft_constants.h gets a term of rank one.

#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_EQUATION_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_EQUATION_H_

#include "engine/formulations/regions/calderon.h"
#include "engine/formulations/system_plan.h"

namespace h2bem {

// The space must outlive the result.
LinearEquation MakeLinearEquation(const TraceSpace& space, const RegionEquations& equations,
                                  const SolveSetting& setting);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_EQUATION_H_
