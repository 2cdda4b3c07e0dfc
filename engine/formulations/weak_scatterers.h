// A rigid body that is small against the wavelength changes an incident field v very little. An
// error relative to v would drown that change. So on such a body the unknown is u - v, with the
// data t - ∂v/∂n. Outside the body, v's own traces give no field, so Green's formula holds for
// these too.

#ifndef ENGINE_FORMULATIONS_WEAK_SCATTERERS_H_
#define ENGINE_FORMULATIONS_WEAK_SCATTERERS_H_

#include <optional>

#include "engine/formulations/moments.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

// The traces of v on those bodies. They are 0 elsewhere.
struct IncidentTraces {
  MultiVector u;       // v, in P1.
  MultiVector mean_u;  // The mean of v on each triangle.
  MultiVector t;       // The mean of ∂v/∂n on each triangle.
};

// Finds the bodies over which v is nearly constant, for some load. It clears the P1 moments of v
// and of ∂v/∂n there, and returns the traces. If there are no such bodies, it does nothing.
std::optional<IncidentTraces> LeaveOutOnWeakScatterers(const SolveSetting& setting,
                                                       const MassMatrix& mass, Moments& values,
                                                       Moments& slopes);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_WEAK_SCATTERERS_H_
