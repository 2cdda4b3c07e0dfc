#ifndef ENGINE_DEVICE_CPU_TILES_H_
#define ENGINE_DEVICE_CPU_TILES_H_

#include <cstddef>

#include "engine/base/progress.h"
#include "engine/base/scratch.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Computes the tiles of a P0 layer by their rules or their expansions, with one column in each SIMD
// lane. Returns early if cancelled.
void IntegrateTiles(const Integrand& integrand, const Package& package, std::byte* entries,
                    Scratch& scratch, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_TILES_H_
