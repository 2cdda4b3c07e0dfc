// The sparse matrices in the equations of calderon.h.

#ifndef ENGINE_FORMULATIONS_REGIONS_LOCAL_TERMS_H_
#define ENGINE_FORMULATIONS_REGIONS_LOCAL_TERMS_H_

#include "engine/formulations/regions/damping.h"
#include "engine/formulations/regions/trace_space.h"
#include "engine/linalg/sparse_matrix.h"

namespace h2bem {

struct LocalTerms {
  explicit LocalTerms(const TraceSpace& space)
      : densities(space.slots, space.size()),
        jumps(space.slots, space.size()),
        tests(space.size(), space.slots),
        charges(space.size(), space.size()) {}

  void AddRegion(const TraceSpace& space, const RegionBoundary& region, const Damping& damping);

  SparseMatrix densities;  // It takes z to t and -u.
  SparseMatrix jumps;      // It takes z to the terms with 1/2 in the residuals.
  SparseMatrix tests;      // It takes the residuals to the equations.
  SparseMatrix charges;    // It takes z to ∫ a t on each conductor.
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_LOCAL_TERMS_H_
