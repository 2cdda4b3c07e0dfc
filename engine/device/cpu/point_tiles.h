#ifndef ENGINE_DEVICE_CPU_POINT_TILES_H_
#define ENGINE_DEVICE_CPU_POINT_TILES_H_

#include <cstddef>

#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Evaluates the kernel on tiles of points, with one column in each SIMD lane.
void EvaluatePointTiles(const Integrand& integrand, const Package& package, std::byte* results);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_POINT_TILES_H_
