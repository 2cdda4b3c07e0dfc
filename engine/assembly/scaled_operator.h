#ifndef ENGINE_ASSEMBLY_SCALED_OPERATOR_H_
#define ENGINE_ASSEMBLY_SCALED_OPERATOR_H_

#include "engine/assembly/options.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/settings.h"
#include "engine/device/integrand.h"

namespace h2bem {

// An operator in its surface's unit, with weights of at most 1. Its entry A[i, j] is
// factor · a_i · a_j · H[i, j], where H is what a device computes and a holds the integrals of the
// functions, in the mesh's own unit.
struct ScaledOperator {
  Integrand integrand;
  double factor = 1;
};

// The result has double precision, and allows no error yet. `is_p0_layer` requires
// IsP0Layer(options), and gives an integrand without weights.
ScaledOperator ScaleOperator(const AssemblyOptions& options, const ScaledSurface& surface,
                             bool is_p0_layer);

// The operator as it is assembled, with the settings' precision and error.
ScaledOperator ScaleWithSettings(const AssemblyOptions& options, const ScaledSurface& surface,
                                 const Settings& settings);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_SCALED_OPERATOR_H_
