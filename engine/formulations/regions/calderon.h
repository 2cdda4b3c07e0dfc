// The Galerkin equations of a problem with regions: Costabel's symmetric formulation, which for
// waves at interfaces is PMCHWT.
//
// With the traces of trace_space.h and the incident field v, the potential w = SL t - DL u + v is
// the field in a region, and 0 outside it. Its traces from outside are the *residuals*
//
//   r₁ = V t - (K + 1/2) u + v            tested with P0
//   r₂ = (K′ - 1/2) t + W u + ∂v/∂ν       tested with P1
//
// Each unknown of z has one equation, with the region's coefficient a:
//
//   flux of an interface   r₁ of one side = r₁ of the other
//   other fluxes, means    r₁ = 0
//   node                   Σ a r₂ = 0, over the regions around it
//   conductor              Σ a r₂ + ∫ a t = its charge
//
// So all mass matrices cancel at interfaces, and without waves the matrix is positive but for a
// skew part. damping.h removes its spurious resonances. The operators take the *densities* t and -u
// of the two layers.

#ifndef ENGINE_FORMULATIONS_REGIONS_CALDERON_H_
#define ENGINE_FORMULATIONS_REGIONS_CALDERON_H_

#include <vector>

#include "engine/assembly/operator_sum.h"
#include "engine/formulations/regions/trace_space.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

struct RegionEquations {
  // A z, for a z that has only unknowns. The rows of the conductors are their charges.
  OperatorSum matrix;
  // The same for a z that has only given entries, followed by the moments of v and ∂v/∂ν in their
  // slots if there are incident waves.
  OperatorSum of_data;
  bool is_single_layer = false;  // Whether the matrix is V alone.

  // It takes z to the densities, less the shells' constants.
  LinearOperator densities;
  // It takes z to minus those constants, with a row for each shell.
  LinearOperator constants;
};

// `is_given` marks the entries of z that some load gives a value other than 0.
RegionEquations MakeRegionEquations(const TraceSpace& space, const std::vector<bool>& is_given,
                                    bool has_incident_waves, const SolveSetting& setting);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_CALDERON_H_
