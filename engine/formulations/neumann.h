// With σ = 1 inside and -1 outside, and the incident field v, Green's formula gives
//
//   u = σ (SL t - DL u) + v
//   (W + α (M/2 + σK)) u = (σM/2 - K′ + ασV) t - σ ∂v/∂n + αv
//
// u is P1 and t is P0. Burton and Miller's α (coupling.h) removes the resonances of the other
// side. Inside bodies without cavities, α = 0 keeps the matrix symmetric. On a body that is small
// against the wavelength, u and t leave out v: see weak_scatterers.h.
//
// A WallCondition adds a multiple of each triangle's mean of u to t. On a rigid screen u stands for
// its jump, which is 0 on the rim. Its t gives no single layer, and its rows have no α.

#ifndef ENGINE_FORMULATIONS_NEUMANN_H_
#define ENGINE_FORMULATIONS_NEUMANN_H_

#include "absl/status/statusor.h"
#include "engine/formulations/system_plan.h"

namespace h2bem {

absl::StatusOr<SystemPlan> FormulateNeumann(const Problem& problem, SolveSetting setting,
                                            const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_NEUMANN_H_
