// With σ = 1 inside and -1 outside, the data f, and the incident field v:
//
//   direct            V t = (σM/2 + K) f - σ v              u = σ (SL t - DL f) + v
//   Brakhage-Werner   (-σM/2 + K - σVα) w = f - v           u = (DL - σ SL α) w + v
//   soft screen       V φ = f - v                           u = SL φ + v
//
// t and φ are P0, f and w are P1, and α is that of coupling.h. The direct equation is singular
// where the other side resonates, so with waves it serves only inside bodies without cavities.

#ifndef ENGINE_FORMULATIONS_DIRICHLET_H_
#define ENGINE_FORMULATIONS_DIRICHLET_H_

#include "absl/status/statusor.h"
#include "engine/formulations/system_plan.h"

namespace h2bem {

// Whether the wavenumber is high enough for the inside of a closed body to resonate. The soft
// screen's equation then fails, and regions/calderon.h has one that does not.
bool BodiesMayResonate(const SolveSetting& setting);

absl::StatusOr<SystemPlan> FormulateDirichlet(const Problem& problem, SolveSetting setting,
                                              const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_DIRICHLET_H_
