// A product can be much smaller than its terms, while its errors are not. So the tolerance is
// multiplied by safety factors, each at most 1. The formulas are fitted: see error_factors.h.

#ifndef ENGINE_ASSEMBLY_TUNING_SAFETY_FACTORS_H_
#define ENGINE_ASSEMBLY_TUNING_SAFETY_FACTORS_H_

#include "engine/assembly/options.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/error_factors.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// |Re κ| times the mesh's diameter.
double PhaseAcross(const AssemblyOptions& options, const ScaledSurface& surface);

// Only the single layer needs these, since the other terms' scales in the promise have a floor.
struct SafetyFactors {
  double for_needles = 1;
  double for_resonances = 1;
  double for_gaps = 1;
};

SafetyFactors SafetyFactorsOfSingleLayer(const AssemblyOptions& options,
                                         const ScaledSurface& surface, const ErrorFactors& fit);

// The factor for the ε of the double layer on P0. With waves, the errors from both walls of a
// narrow gap add up in a smooth product.
double SafetyFactorForFacingWalls(const ScaledSurface& surface, const ErrorFactors& fit);

// Errors add up along needles, and a rough vector's product is as small as they are narrow.
double SafetyFactorForNeedles(const ScaledSurface& surface, const ErrorFactors& fit);

// The factor for the hypersingular operator's quadrature. A row's error grows with its support's
// perimeter over its area, and the thinnest rows are held to the scale of the usual ones.
double SafetyFactorForThinSupports(const SurfaceMesh& mesh, const ErrorFactors& fit);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_SAFETY_FACTORS_H_
