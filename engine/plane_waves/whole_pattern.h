// The outgoing pattern of all sources together, about any centre.

#ifndef ENGINE_PLANE_WAVES_WHOLE_PATTERN_H_
#define ENGINE_PLANE_WAVES_WHOLE_PATTERN_H_

#include <vector>

#include "engine/base/progress.h"
#include "engine/plane_waves/octree.h"
#include "engine/plane_waves/wave_loops.h"

namespace h2bem {

// Thread-safe.
class WholePattern {
 public:
  // The cells must be sorted. The centre is in widths of a cell, from the grid's origin. The result
  // has the directions of `degree`.
  WholePattern(const WaveGrid& grid, std::vector<Cell> cells, const Vec3& center, int degree);

  const Directions& directions() const { return whole_.directions; }

  // It is unfinished if `progress` was cancelled.
  std::vector<double> Compute(ListSources list_sources, TraceKind traces,
                              const Progress& progress) const;

 private:
  Reals PatternOf(int level, int32_t box, ListSources list_sources, TraceKind traces,
                  const Progress& progress) const;

  Octree tree_;
  Vec3 center_;
  std::vector<WaveLevel> levels_;
  WaveLevel whole_;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WHOLE_PATTERN_H_
