#ifndef ENGINE_DEVICE_CPU_CLOSE_PAIRS_H_
#define ENGINE_DEVICE_CPU_CLOSE_PAIRS_H_

#include <cstddef>

#include "engine/base/progress.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Computes the means of a list of close pairs by its rule, with one pair in each SIMD lane. Returns
// early if cancelled.
void IntegrateClosePairs(const Integrand& integrand, const ClosePairList& list, std::byte* entries,
                         const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_CLOSE_PAIRS_H_
