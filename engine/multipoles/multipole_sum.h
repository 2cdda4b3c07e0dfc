// The fast multipole method of Greengard and Rokhlin, with the harmonics of harmonics.h. It serves
// Laplace's and Yukawa's kernels, and bodies of a few wavelengths, where plane waves break down.
//
// A box's outgoing series has the integrals of each R_β times its sources. Those pass up the tree,
// across between boxes that are apart, and down again as the coefficients of incoming series. Each
// level has its boxes' width as its unit. All boxes at one offset share a table, so the sum stores
// next to nothing, and a table ends at the degree that its own offset needs.

#ifndef ENGINE_MULTIPOLES_MULTIPOLE_SUM_H_
#define ENGINE_MULTIPOLES_MULTIPOLE_SUM_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/multipoles/multipole_loops.h"
#include "engine/plane_waves/interactions.h"

namespace h2bem {

// It covers the pairs of cells that are apart (wave_grid.h), with the sources' images. Immutable
// once it is tabulated, and so thread-safe.
class MultipoleSum {
 public:
  // The cells must be sorted, and MultipolesConverge must hold. It is unfinished if cancelled.
  MultipoleSum(const WaveGrid& grid, std::vector<Cell> cells, const Progress& progress);

  // These two are known before it is tabulated: what it keeps, and what Evaluate takes besides.
  int64_t bytes() const;
  int64_t working_bytes(int parts) const;

  absl::Status TabulateAll(const Progress& progress);

  // That of the cells, with so many parts. With `slack` times the grid's error, series end sooner.
  SeriesShape shape(int parts, double slack = 1) const { return ShapeOf(0, parts, slack); }

  // `radiate` writes a cell's outgoing series, and `receive` reads its incoming one. Both are
  // called on any thread. No result depends on the number of threads.
  using VisitCell = absl::FunctionRef<void(int32_t cell, std::byte* series)>;
  absl::Status Evaluate(int parts, double slack, VisitCell radiate, VisitCell receive,
                        const Progress& progress) const;

 private:
  // Transfers into consecutive boxes, which one thread does table by table.
  struct Batch {
    std::vector<Transfer> transfers;
    std::vector<int32_t> starts;  // It has an entry for each table, and the end.
  };
  struct Table {
    Interactions::Table place;
    int degree;
    std::shared_ptr<SeriesTable> matrix;  // Without a wavenumber, the levels share it.
    bool is_shared;
  };
  struct Level {
    int degree = 0;
    int64_t nearest2 = 0;  // The least squared distance that its series serve.
    std::vector<Table> tables;
    std::vector<Batch> batches;
    // These lead from the level below and back to it.
    SeriesTable upward, downward;
  };

  void AddLevel(const Interactions& interactions);
  void TabulateLevel(int index, const Progress& progress);
  int DegreeAt(int level, int64_t distance2, double slack) const;
  SeriesShape ShapeOf(int level, int parts, double slack) const;
  void PassBetween(int level, bool is_upward, const std::vector<LevelSeries>& series) const;

  WaveGrid grid_;
  Octree tree_;
  std::vector<Level> levels_;
};

}  // namespace h2bem

#endif  // ENGINE_MULTIPOLES_MULTIPOLE_SUM_H_
