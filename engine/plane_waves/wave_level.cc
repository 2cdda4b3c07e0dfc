#include "engine/plane_waves/wave_level.h"

#include <cmath>
#include <numbers>

#include "engine/plane_waves/translation_error.h"

namespace h2bem {
namespace {

// Interpolation's part of the error is small, since a few more neighbours cost little.
constexpr double kPartOfResampling = 0.03;

std::vector<double> ShiftFromChild(const WaveLevel& level, double child_width) {
  std::vector<double> shift(level.pattern_reals());
  const std::complex<double> factor = std::complex<double>(0, -child_width / 2) * level.wavenumber;
  for (int64_t direction = 0; direction < level.lanes(); ++direction) {
    for (int octant = 0; octant < 8; ++octant) {
      const Vec3 k = Reflected(level.directions.vector(direction), octant);
      const std::complex<double> wave = std::exp(factor * (k.x + k.y + k.z));
      shift[PlaceInPattern(direction, octant)] = wave.real();
      shift[PlaceInPattern(direction, octant) + kMaxLanes] = wave.imag();
    }
  }
  return shift;
}

}  // namespace

int64_t WaveLevel::bytes() const {
  return 4 * lanes() * int64_t{sizeof(double)} + vectors.bytes() + shift.bytes() +
         resampling.up.bytes() + resampling.down.bytes();
}

int BandwidthOfLevel(const WaveGrid& grid, int level) {
  const double radius = std::numbers::sqrt3 * (std::ldexp(0.5, level) + grid.overhang);
  return BandwidthOf(grid.wavenumber * grid.width * radius, kPartOfResampling * grid.error);
}

WaveLevel MakeLevel(const WaveGrid& grid, const LevelChoice& choice) {
  WaveLevel level = {grid.wavenumber * grid.width,
                     choice.degree,
                     choice.precision,
                     Directions(choice.degree),
                     {},
                     {},
                     {}};
  level.vectors = Reals(level.directions.vectors, level.precision);
  return level;
}

ResamplingPair MakeResampling(const WaveGrid& grid, int level, const WaveLevel& from,
                              const WaveLevel& to) {
  return MakeResampling(from.directions, to.directions, BandwidthOfLevel(grid, level),
                        kPartOfResampling * grid.error, to.precision);
}

std::vector<WaveLevel> MakeLevels(const WaveGrid& grid, std::span<const LevelChoice> choices) {
  std::vector<WaveLevel> levels;
  levels.reserve(choices.size());
  for (const LevelChoice& choice : choices) {
    WaveLevel level = MakeLevel(grid, choice);
    if (const int below = static_cast<int>(levels.size()) - 1; below >= 0) {
      level.resampling = MakeResampling(grid, below, levels.back(), level);
      level.shift = Reals(ShiftFromChild(level, std::ldexp(1.0, below)), level.precision);
    }
    levels.push_back(std::move(level));
  }
  return levels;
}

}  // namespace h2bem
