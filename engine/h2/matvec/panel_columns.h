// Moves numbers between the segments of a work vector and the columns of a panel. A quantised
// panel's grids are applied on the way, so that the inner loop sees integers. `grids` may be null.

#ifndef ENGINE_H2_MATVEC_PANEL_COLUMNS_H_
#define ENGINE_H2_MATVEC_PANEL_COLUMNS_H_

#include <cstdint>
#include <span>

#include "engine/h2/storage/panel.h"

namespace h2bem {

// Gathers x into `columns`, and returns what the grids' offsets add to each row of real parts. It
// may read kMaxLanes numbers past each segment, and writes as many zeros past the last column.
double GatherColumns(std::span<const PanelBlock> blocks, const Grid* grids, const double* x,
                     double* columns);

// Adds `columns` to the blocks' places in the halo. The grids' offsets multiply `total`. It may
// read kMaxLanes numbers past the last column, and add zeros to as many past each piece.
void AddColumnsToHalo(std::span<const PanelBlock> blocks, const Grid* grids, const double* columns,
                      double total, double* halo);

// to += from.
void AddNumbers(const double* from, int64_t count, double* to);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_PANEL_COLUMNS_H_
