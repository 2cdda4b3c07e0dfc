// W does not see a constant. So where a large coefficient is surrounded by small ones, or a closed
// cavity is small against the wavelength, a constant potential costs far less than one that varies.
// It is *soft*.

#ifndef ENGINE_FORMULATIONS_REGIONS_SOFT_CONSTANTS_H_
#define ENGINE_FORMULATIONS_REGIONS_SOFT_CONSTANTS_H_

#include <cstdint>
#include <vector>

#include "engine/formulations/regions/trace_space.h"

namespace h2bem {

struct SoftConstant {
  std::vector<int32_t> shells;  // It is 1 on these, and 0 on all others.
  double stiffness = 0;  // An estimate of its diagonal entry, once the fluxes are eliminated.
};

// Each has an eigenvalue that the preconditioner of the nodes would leave small.
std::vector<SoftConstant> FindSoftConstants(const TraceSpace& space);

// The least ratio, at most 1, of the flux that leaves some bounded regions if they are at a
// constant potential, to that which a varying one drives. The operators' error must stay below it.
// Regions without waves are left out, unless `counts_static`.
double LeastSoftness(const TraceSpace& space, bool counts_static);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_SOFT_CONSTANTS_H_
