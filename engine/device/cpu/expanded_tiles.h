#ifndef ENGINE_DEVICE_CPU_EXPANDED_TILES_H_
#define ENGINE_DEVICE_CPU_EXPANDED_TILES_H_

#include <cstddef>

#include "engine/base/progress.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Computes the package's expanded tiles, with one column in each SIMD lane.
void ExpandTiles(const Integrand& integrand, const Package& package, std::byte* entries,
                 const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_EXPANDED_TILES_H_
