// The field of many sources at many targets, in a time of n log n for a surface that is many
// wavelengths across: the multilevel fast multipole method (Rokhlin, Diagonal forms of translation
// operators for the Helmholtz equation in three dimensions, 1993; Song, Lu and Chew, 1997).
//
// With x in a box around a, y in a box around b, and D = a - b,
//
//   exp(iκ|x - y|) / |x - y| ≈ mean over k of  exp(iκ k·(x - a)) T(k) exp(-iκ k·(y - b))
//
//   T(k) = iκ Σ i^l (2l + 1) h_l(κ|D|) P_l(k·D / |D|),   l ≤ L
//
// where k runs over the unit sphere. The last factor, summed over a box's sources, is its outgoing
// pattern, and a parent's follows from its children's. Multiplying by T translates it into an
// incoming pattern, which goes down the tree to the targets. The degree L is about κ times a box's
// diameter, so every level costs about the same.
//
// The sum covers the pairs of cells that are apart (wave_grid.h), with the sources' images. Its
// unit of length is the width of a cell.

#ifndef ENGINE_PLANE_WAVES_WAVE_SUM_H_
#define ENGINE_PLANE_WAVES_WAVE_SUM_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/base/arena.h"
#include "engine/base/progress.h"
#include "engine/plane_waves/interactions.h"

namespace h2bem {

// Immutable once it is tabulated, and so thread-safe.
class WaveSum {
 public:
  // The cells must be sorted, and ChooseForCells must have a result. `target_counts` is empty if
  // the targets are wanted cell by cell. Otherwise it has the number of targets before each cell
  // and after the last, and a box with few of them may serve them itself.
  // Fails with CANCELLED or RESOURCE_EXHAUSTED.
  static absl::StatusOr<WaveSum> Plan(const WaveGrid& grid, std::vector<Cell> targets,
                                      std::vector<Cell> sources,
                                      std::span<const int64_t> target_counts,
                                      const Progress& progress);

  // These two are known before it is tabulated: what it keeps, and what Evaluate takes besides.
  int64_t bytes() const;
  int64_t working_bytes() const;

  // Computes the translations, which Evaluate needs. Fails like Arena::Create, or with CANCELLED.
  absl::Status TabulateAll(const Progress& progress);

  const Octree& targets() const { return targets_; }
  const std::vector<WaveLevel>& levels() const { return levels_; }

  // It gets the incoming pattern of a box, for Receive. Each cell is in one such box.
  using TakePattern = absl::FunctionRef<void(int level, int32_t box, const std::byte* incoming)>;

  // Both functions are called on any thread. No result depends on the number of threads.
  absl::Status Evaluate(ListSources list_sources, TraceKind source_traces, TakePattern take,
                        const Progress& progress) const;

 private:
  class Pass;

  WaveSum(std::vector<Cell> targets, std::vector<Cell> sources);

  int64_t TableBytes(size_t level) const;

  Octree targets_;
  Octree sources_;
  std::vector<WaveLevel> levels_;
  std::vector<Interactions> interactions_;
  std::vector<Arena> tables_;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_SUM_H_
