// The degree at which the series of harmonics.h may end.

#ifndef ENGINE_MULTIPOLES_TRUNCATION_H_
#define ENGINE_MULTIPOLES_TRUNCATION_H_

#include <cstdint>
#include <optional>

#include "engine/plane_waves/wave_grid.h"

namespace h2bem {

// Whether multipoles can stand for this wavenumber at all: a wave without loss, or a mere decay.
inline bool HasRealSquare(std::complex<double> wavenumber) {
  return wavenumber.real() == 0 || wavenumber.imag() == 0;
}

// The least squared distance of two boxes that are apart on a level, in their own widths.
int64_t MultipoleSeparation2(const WaveGrid& grid, int level);

// The least degree that keeps the grid's error between two boxes of a level, whose centres are at
// this squared distance. There is none if that would exceed kMostMultipoleDegree.
std::optional<int> MultipoleDegree(const WaveGrid& grid, int level, int64_t distance2,
                                   double slack = 1);

// Whether every level of a body has such degrees. `extent` is its longest side, in the mesh's unit.
bool MultipolesConverge(const WaveGrid& grid, double extent);

}  // namespace h2bem

#endif  // ENGINE_MULTIPOLES_TRUNCATION_H_
