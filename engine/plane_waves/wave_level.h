// What all the boxes of one size share.

#ifndef ENGINE_PLANE_WAVES_WAVE_LEVEL_H_
#define ENGINE_PLANE_WAVES_WAVE_LEVEL_H_

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/plane_waves/directions.h"
#include "engine/plane_waves/level_choice.h"
#include "engine/plane_waves/reals.h"
#include "engine/plane_waves/resampling.h"

namespace h2bem {

struct WaveLevel {
  // The directions of the first octant, with those that fill the last block.
  int64_t lanes() const { return std::ssize(directions.weights); }
  int64_t pattern_reals() const { return directions.blocks() * kBlockReals; }
  int64_t pattern_bytes() const { return pattern_reals() * BytesPerReal(precision); }
  int64_t bytes() const;

  std::complex<double> wavenumber;  // It is in the inverse width of a cell, on every level.
  int degree;
  Precision precision;
  Directions directions;
  Reals vectors;  // Those of `directions`.
  // These two lead from the level below. The shift is exp(-iκ k·c), where c is the centre of the
  // child in the first octant.
  ResamplingPair resampling;
  Reals shift;
};

// The degree of the harmonics that the pattern of a box has on this level.
int BandwidthOfLevel(const WaveGrid& grid, int level);

// A level without a way from below.
WaveLevel MakeLevel(const WaveGrid& grid, const LevelChoice& choice);

// The way from the boxes of a level, which has this number, to other directions.
ResamplingPair MakeResampling(const WaveGrid& grid, int level, const WaveLevel& from,
                              const WaveLevel& to);

std::vector<WaveLevel> MakeLevels(const WaveGrid& grid, std::span<const LevelChoice> choices);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_LEVEL_H_
