#include "engine/device/patch_pairs.h"

#include "engine/base/padding.h"

namespace h2bem {

PairLayout AppendPairs(const Patch& patch, bool is_complex, Package& pairs) {
  const auto rows = static_cast<int32_t>(patch.rows.triangles.size());
  const auto columns = static_cast<int32_t>(patch.columns.triangles.size());
  const PairLayout layout = {pairs.reals, static_cast<int32_t>(PadToLanes(columns)),
                             is_complex ? 2 : 1};
  AppendTiles({.first_row = std::ssize(pairs.triangles),
               .first_column = std::ssize(pairs.triangles) + rows,
               .rows = rows,
               .columns = columns,
               .target = {layout.offset, layout.width},
               .row_stride = 3 * layout.row_length(),
               .last_diagonal = columns},
              pairs);
  for (const PatchSide* side : {&patch.rows, &patch.columns}) {
    pairs.triangles.insert(pairs.triangles.end(), side->triangles.begin(), side->triangles.end());
  }
  pairs.reals = layout.Row(3 * rows);
  return layout;
}

}  // namespace h2bem
