// Interpolation of a pattern from a box's directions to those of its parent, and its transpose.
//
// A pattern is the sum of eight parts, each even or odd in each coordinate. On the first octant,
// such a part is a series of sines or of cosines in θ and in φ, with every second frequency. So it
// is interpolated by one matrix from the left and one from the right. A pattern has more directions
// than its bandwidth needs, so a few neighbours suffice and the matrices are banded.

#ifndef ENGINE_PLANE_WAVES_RESAMPLING_H_
#define ENGINE_PLANE_WAVES_RESAMPLING_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/plane_waves/directions.h"
#include "engine/plane_waves/reals.h"

namespace h2bem {

// A map from the values at some angles to those at others.
struct BandMatrix {
  struct Band {
    int32_t begin = 0;
    int32_t end = 0;
  };

  int inputs = 0;
  int outputs = 0;
  Reals entries;            // [input][output], with the outputs padded to lanes.
  std::vector<Band> bands;  // The inputs that each output reads.
};

// Bit 0 of an index is set for a function that is odd about the angle 0, and bit 1 about π/2.
struct Resampling {
  int64_t bytes() const;

  std::array<BandMatrix, 4> polar;
  std::array<BandMatrix, 4> azimuthal;
};

struct ResamplingPair {
  Resampling up;
  Resampling down;
};

// It interpolates patterns up to `bandwidth` within `error`.
ResamplingPair MakeResampling(const Directions& child, const Directions& parent, int bandwidth,
                              double error, Precision precision);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_RESAMPLING_H_
