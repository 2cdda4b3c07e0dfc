// Which boxes act on which. Two boxes meet on the highest level on which they are apart.

#ifndef ENGINE_PLANE_WAVES_INTERACTIONS_H_
#define ENGINE_PLANE_WAVES_INTERACTIONS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/base/progress.h"
#include "engine/plane_waves/level_choice.h"
#include "engine/plane_waves/wave_loops.h"

namespace h2bem {

// Those of one level.
struct Interactions {
  // The offset has no negative coordinate, since reflections give the other tables.
  struct Table {
    Cell offset;
    double sign;
  };

  std::span<const Translation> into(int32_t box) const {
    return {translations.data() + starts[box], translations.data() + starts[box + 1]};
  }
  int64_t bytes() const;

  std::vector<int64_t> starts = {0};  // It has an entry for each box of targets, and the end.
  std::vector<Translation> translations;
  std::vector<Table> tables;
  // Whether each box gives its pattern to its targets, and not to its children.
  std::vector<bool> is_last;
};

// Tells whether a box that no source is near to should rather pass its pattern on.
using PassesOn = absl::FunctionRef<bool(int level, int32_t box)>;

// It is unfinished if `progress` was cancelled.
std::vector<Interactions> FindInteractions(const WaveGrid& grid, const Octree& targets,
                                           const Octree& sources,
                                           std::span<const LevelChoice> levels, PassesOn passes_on,
                                           const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_INTERACTIONS_H_
