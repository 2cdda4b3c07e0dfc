// The division of an operator between blocks and plane waves. Each unknown belongs to the cell
// that holds the centre of its support. Waves carry the entries between cells that are apart.

#ifndef ENGINE_ASSEMBLY_WAVE_PART_H_
#define ENGINE_ASSEMBLY_WAVE_PART_H_

#include <cstdint>
#include <vector>

#include "engine/assembly/assembly_side.h"
#include "engine/assembly/tuning/wave_settings.h"
#include "engine/h2/trees/block_tree.h"
#include "engine/plane_waves/wave_matrix.h"
#include "engine/quadrature/rules/rule_choice.h"

namespace h2bem {

// The arguments must outlive the result. Each block that is left lies between two cells, unless
// one of its clusters stays near.
BlockRules RulesBesideWaves(const WaveSettings& settings, const AssemblySide& rows,
                            const AssemblySide& columns);

// Whether waves carry the entries of such a block with this image of its columns.
bool WavesCarryImage(const WaveGrid& grid, const AssemblySide& rows, int32_t row_cluster,
                     const AssemblySide& columns, int32_t column_cluster, int image);

// The cells that hold a side's unknowns, in no order.
std::vector<Cell> ListCells(const AssemblySide& side);

// Those of two sides, sorted.
std::vector<Cell> CellsOfBoth(const AssemblySide& rows, const AssemblySide& columns);

// The cluster that has all of a side's unknowns in each of these sorted cells.
inline constexpr int32_t kNoCluster = -1;
std::vector<int32_t> ClustersOfCells(const AssemblySide& side, const std::vector<Cell>& cells);

// The quadrature of a side's triangles, for fields from cells that are apart.
class CellRules {
 public:
  CellRules(const AssemblySide& side, const ScaledSurface& surface, const WaveSettings& settings);

  int LevelFor(double radius) const { return choice_.LevelForPoints(radius, gap_ + radius, gap_); }

 private:
  RuleChoice choice_;
  double gap_;  // Hardly any two points of such cells lie nearer than this.
};

// `cells` are sorted, and include those of the side.
WaveSide MakeWaveSide(const AssemblySide& side, const std::vector<Cell>& cells,
                      const ScaledSurface& surface, const WaveSettings& settings);

WaveMatrixParts MakeWaveParts(const Weights& weights, const AssemblySide& rows,
                              const AssemblySide& columns, const ScaledSurface& surface,
                              const WaveSettings& settings);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_WAVE_PART_H_
