#ifndef ENGINE_DEVICE_CPU_SHAPE_TILES_H_
#define ENGINE_DEVICE_CPU_SHAPE_TILES_H_

#include <cstddef>

#include "engine/base/progress.h"
#include "engine/base/scratch.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Computes the nine entries of each pair in the tiles, with one column in each SIMD lane. It writes
// whole vectors, so the rows need padding. Returns early if cancelled.
void IntegrateShapeTiles(const Integrand& integrand, const Package& package, std::byte* results,
                         Scratch& scratch, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_SHAPE_TILES_H_
