#ifndef ENGINE_DEVICE_CPU_SHAPE_CLOSE_PAIRS_H_
#define ENGINE_DEVICE_CPU_SHAPE_CLOSE_PAIRS_H_

#include <cstddef>

#include "engine/base/progress.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Computes the nine entries of each close pair in a list by its rule, with one pair in each SIMD
// lane. Returns early if cancelled.
void IntegrateShapeClosePairs(const Integrand& integrand, const ClosePairList& list,
                              std::byte* results, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_SHAPE_CLOSE_PAIRS_H_
