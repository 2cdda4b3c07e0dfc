// What an exterior solution carries to infinity: ∫ |F|² over all directions, for its far field F.
//
// A sum of squares keeps its digits in the bass, where the pressure on a wall is nearly out of
// phase with its velocity. The layers' part has a bandwidth of κ times their radius, and takes a
// Gauss rule on the sphere. A point source may lie far away, so its products with the rest are
// taken in closed form, by
//
//   ∫ exp(-iκ d · (x - y)) dd = 4π sin(κ |x - y|) / (κ |x - y|)
//
// That rule costs the square of the triangles, if they follow the wavelength. But a body of many
// wavelengths has no such cancellation, so there the balance of power serves. With the flux Φ that
// the walls give off, and plane waves of the amplitudes a and directions d, the optical theorem is
//
//   ∫ |F|² = Φ + (4π/κ) Σ Im(conj(a) F(d))

#ifndef ENGINE_POTENTIALS_RADIATION_H_
#define ENGINE_POTENTIALS_RADIATION_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"

namespace h2bem {

struct Radiation {
  std::vector<double> integrals;  // It has an entry for each load.
  // Whether the rule was fine enough. It is not for small parts that lie very many wavelengths
  // apart.
  bool is_resolved = true;
};

// The outermost region must have a real wavenumber that is not 0. Point sources count, and plane
// waves do not.
// `fluxes` has each load's Φ, or is empty if power also passes elsewhere, as through an interface.
absl::StatusOr<Radiation> IntegrateFarField(const Boundary& boundary, const Solution& solution,
                                            std::span<const double> fluxes, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_RADIATION_H_
