#ifndef ENGINE_DEVICE_CPU_BASES_H_
#define ENGINE_DEVICE_CPU_BASES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/base/scratch.h"
#include "engine/device/basis_package.h"
#include "engine/device/integrand.h"
#include "engine/h2/cross_approximation.h"

namespace h2bem {

// Solves one problem after the other, so that each Green matrix stays in the cache.
absl::StatusOr<std::vector<AnyInterpolation>> InterpolateOnCpu(const Integrand& integrand,
                                                               const BasisPackage& package,
                                                               Scratch& scratch,
                                                               const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_BASES_H_
