// A product can be much smaller than its terms, while its errors are not. A share is the part of
// the tolerance that this leaves, up to 1. The formulas are fitted: see settings.cc.

#ifndef ENGINE_ASSEMBLY_SHARES_H_
#define ENGINE_ASSEMBLY_SHARES_H_

#include "engine/assembly/options.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// |Re κ| times the mesh's diameter.
double PhaseAcross(const AssemblyOptions& options, const ScaledSurface& surface);

// The other terms' promises have a floor, and so they need none of these.
struct SafetyFactors {
  double for_needles = 1;
  double for_resonances = 1;
  double for_gaps = 1;
};

SafetyFactors SafetyFactorsOfSingleLayer(const AssemblyOptions& options,
                                         const ScaledSurface& surface);

// Errors add up along needles, and a rough vector's product is as small as they are narrow.
double SafetyFactorForNeedles(const ScaledSurface& surface);

// For the hypersingular operator's quadrature. A row's error grows with the perimeter of its
// support over the area, and the thinnest rows are held to the scale of the usual ones.
double SafetyFactorForThinSupports(const SurfaceMesh& mesh);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_SHARES_H_
