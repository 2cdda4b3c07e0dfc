// The part of a layer's field that plane waves carry: that of all the cells which are apart from a
// point's own.
//
// Points within a ball around the surface are the targets of a WaveSum. Points outside it, and
// directions at infinity, take the spherical harmonics of the whole surface's pattern.

#ifndef ENGINE_POTENTIALS_WAVE_FIELD_H_
#define ENGINE_POTENTIALS_WAVE_FIELD_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "engine/assembly/skeleton.h"
#include "engine/base/progress.h"
#include "engine/potentials/layer_field.h"

namespace h2bem {

// The points of a field, or its directions at infinity, which then have the length 1.
struct FieldTargets {
  int64_t count = 0;
  bool are_directions = false;
  // It has no result for a point that does not take this layer. It is called on any thread.
  absl::FunctionRef<std::optional<Vec3>(int64_t)> at;
};

// The ball around a surface, in the widths of a grid's cells, and the degree of its harmonics.
struct WaveBall {
  WaveBall(const SurfaceMesh& mesh, const WaveGrid& grid);

  // Whether its harmonics cost a point less than the bases of the triangles would.
  bool Pays(const SurfaceMesh& mesh) const;

  Vec3 center = {};
  double radius = 0;  // Beyond it the harmonics hold, and every cell is apart.
  int degree = 0;
};

// The targets that take a layer, by their place in its ball.
struct SortedTargets {
  SortedTargets(const FieldTargets& targets, const WaveGrid& grid, const WaveBall& ball);

  std::vector<int32_t> indices;  // Those inside come first, cell by cell.
  std::vector<Cell> cells;
  std::vector<int64_t> starts;  // It has an entry for each cell, and the end of those inside.
};

// Adds to samples[load][target]. Fails with CANCELLED or RESOURCE_EXHAUSTED.
absl::Status AddWaveField(const SkeletonWaves& waves, const WaveBall& ball,
                          const LayerPotential& layer, const LayerFieldOptions& options,
                          const FieldTargets& targets, const SortedTargets& sorted,
                          std::span<std::vector<FieldSample>> samples, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_WAVE_FIELD_H_
