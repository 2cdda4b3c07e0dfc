// The equations of calderon.h say that a region's potential w vanishes behind its walls. Within a
// hole, w = 0 on some walls and ∂w/∂ν = 0 on the others does not imply that at the hole's own
// resonances. It does once those conditions absorb, as in Burton and Miller's equation:
//
//   ∂w/∂ν - α w = 0       behind Neumann data, with the α of coupling.h
//   w - i R ∂w/∂ν = 0     behind Dirichlet data
//
// R is Yukawa's single layer between mass matrices' inverses. It is positive, and smooths, so that
// V stays the leading term. Compare Claeys and Hiptmair, Integral equations for acoustic scattering
// by partially impenetrable composite objects.

#ifndef ENGINE_FORMULATIONS_REGIONS_DAMPING_H_
#define ENGINE_FORMULATIONS_REGIONS_DAMPING_H_

#include <optional>
#include <vector>

#include "engine/formulations/regions/trace_space.h"

namespace h2bem {

struct Damping {
  // Both have an entry for each face of a region.
  std::vector<Scalar> alphas;
  std::vector<bool> is_smoothed;  // Whether it takes the second condition.
  double decay = 0;               // That of R.
  // It is set if all faces are Neumann walls with one α, so that both terms can go into one matrix.
  std::optional<Scalar> uniform;
};

Damping FindDamping(const TraceSpace& space, const RegionBoundary& region);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_DAMPING_H_
