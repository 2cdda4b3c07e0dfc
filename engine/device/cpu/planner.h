// The choices of tile_rules.h, on SIMD vectors.

#ifndef ENGINE_DEVICE_CPU_PLANNER_H_
#define ENGINE_DEVICE_CPU_PLANNER_H_

#include <vector>

#include "engine/base/progress.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Sets the tiles' levels and returns their close pairs, unless it is cancelled. Thread-safe.
std::vector<ClosePairList> PlanPackage(const Integrand& integrand, Package& package,
                                       const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_PLANNER_H_
