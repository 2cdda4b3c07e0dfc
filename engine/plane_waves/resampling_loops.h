// The step of a pattern between a box and its parent, in SIMD: see resampling.h. It has the
// parent's precision.

#ifndef ENGINE_PLANE_WAVES_RESAMPLING_LOOPS_H_
#define ENGINE_PLANE_WAVES_RESAMPLING_LOOPS_H_

#include <cstddef>

#include "engine/plane_waves/wave_level.h"

namespace h2bem {

// Adds a child's outgoing pattern to that of its parent, whose level is `above`.
void AddToParent(const WaveLevel& below, const WaveLevel& above, const std::byte* child, int octant,
                 std::byte* parent);

// The same for a child anywhere, in double precision. `shift` is exp(-iκ k·c) for its centre c.
void AddShifted(const Resampling& resampling, const double* child, const double* shift,
                double* parent);

// Writes the incoming pattern that a child gets from its parent.
void PassToChild(const WaveLevel& below, const WaveLevel& above, const std::byte* parent,
                 int octant, std::byte* child);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_RESAMPLING_LOOPS_H_
