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

namespace h2bem {

// Whether a cluster has enough unknowns for a basis to compress them, beside waves.
bool RepaysBasis(const Cluster& cluster, double wavenumber, bool is_p0_layer);

// The arguments must outlive the result. Each block that is left lies between two cells, unless
// one of its clusters stays near.
BlockRules RulesBesideWaves(const WaveGrid& grid, const AssemblySide& rows,
                            const AssemblySide& columns, bool is_p0_layer);

// Whether waves carry the entries of such a block with this image of its columns.
bool WavesCarryImage(const WaveGrid& grid, const AssemblySide& rows, int32_t row_cluster,
                     const AssemblySide& columns, int32_t column_cluster, int image);

// The cells that hold a side's unknowns, in no order.
std::vector<Cell> ListCells(const AssemblySide& side);

// `cells` are sorted, and include those of the side.
WaveSide MakeWaveSide(const AssemblySide& side, const std::vector<Cell>& cells,
                      const ScaledSurface& surface, const WaveSettings& settings);

WaveMatrixParts MakeWaveParts(const Weights& weights, const AssemblySide& rows,
                              const AssemblySide& columns, const ScaledSurface& surface,
                              const WaveSettings& settings);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_WAVE_PART_H_
