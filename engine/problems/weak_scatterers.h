// A rigid body that is small against the wavelength changes an incident field v very little. An
// error relative to v would drown that change. So on such a body the unknown is u - v, with the
// data t - ∂v/∂n. Outside the body, v's own traces give no field, so Green's formula holds for
// these too.

#ifndef ENGINE_PROBLEMS_WEAK_SCATTERERS_H_
#define ENGINE_PROBLEMS_WEAK_SCATTERERS_H_

#include <vector>

#include "engine/problems/boundary.h"
#include "engine/solve/block.h"

namespace h2bem {

// 1 on those bodies, and 0 elsewhere.
struct WeakScatterers {
  bool has_any = false;
  std::vector<double> by_triangle;
  std::vector<double> by_vertex;
};

// The bodies over which v is nearly constant, for some load. `values` and `slopes` are the means of
// v and of ∂v/∂n by triangle.
WeakScatterers FindWeakScatterers(const Boundary& boundary, const Block& values,
                                  const Block& slopes);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_WEAK_SCATTERERS_H_
