// How many levels the plane waves take, and the degree and the precision of each.

#ifndef ENGINE_PLANE_WAVES_LEVEL_CHOICE_H_
#define ENGINE_PLANE_WAVES_LEVEL_CHOICE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/base/precision.h"
#include "engine/plane_waves/octree.h"
#include "engine/plane_waves/wave_grid.h"

namespace h2bem {

struct LevelChoice {
  int degree = 0;
  Precision precision = Precision::kDouble;
  int64_t separation2 = 4;  // As in WaveGrid, but in the widths of this level's boxes.
};

// The choice for the cells, unless no degree keeps the grid's error at its separation.
std::optional<LevelChoice> ChooseForCells(const WaveGrid& grid);

// Whether a lossy medium leaves nothing of a field between two boxes at this squared distance.
bool HasDiedOut(const WaveGrid& grid, int level, int64_t distance2);

// Whether that holds for all boxes of a level but the nearest, so that the level is of no use.
inline bool DiesOutAcrossBox(const WaveGrid& grid, int level) { return HasDiedOut(grid, level, 9); }

// The levels from the cells up, for which a product costs least. On the last, every box meets every
// other. ChooseForCells must have a result, and both trees must have the same number of levels.
std::vector<LevelChoice> ChooseLevels(const WaveGrid& grid, const Octree& targets,
                                      const Octree& sources);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_LEVEL_CHOICE_H_
