#ifndef ENGINE_DEVICE_CPU_HARD_PAIRS_H_
#define ENGINE_DEVICE_CPU_HARD_PAIRS_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/progress.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Integrates by adaptive quadrature, with one point in each SIMD lane. Returns the number of pairs
// that did not converge. Returns early if cancelled.
int64_t IntegrateAdaptively(const Integrand& integrand, std::span<const ClosePair> pairs,
                            std::byte* results, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_HARD_PAIRS_H_
