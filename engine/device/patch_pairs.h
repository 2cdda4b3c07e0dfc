// Where a device keeps the results of a patch's pairs of triangles until it has summed them.

#ifndef ENGINE_DEVICE_PATCH_PAIRS_H_
#define ENGINE_DEVICE_PATCH_PAIRS_H_

#include <cstdint>

#include "engine/base/portable.h"
#include "engine/device/package.h"

namespace h2bem {

// Real `part` of the result for two shape functions of the patch is at
// Row(row shape) + Column(column shape) + part · width. So a row's sum is one of long vectors.
struct PairLayout {
  int64_t offset;
  int32_t width;  // The number of column triangles, with padding.
  int32_t parts;

  H2BEM_INLINE int64_t row_length() const { return int64_t{3} * parts * width; }
  H2BEM_INLINE int64_t Row(int32_t shape) const { return offset + shape * row_length(); }
  H2BEM_INLINE int64_t Column(int32_t shape) const {
    return int64_t{shape % 3} * parts * width + shape / 3;
  }
};

// A PatchSide in any memory.
struct PatchSideView {
  int32_t size;
  const int32_t* shapes;
  const int32_t* starts;
  const double* inverse_integrals;
};

struct PatchView {
  PatchSideView rows;
  PatchSideView columns;
  PairLayout layout;
  Target target;
  int64_t row_stride;

  // Sums one entry of the patch. Entries are counted row by row.
  template <class Real>
  H2BEM_INLINE void SumEntry(int32_t entry, const Real* of_pairs, Real* results) const {
    const int32_t i = entry / columns.size;
    const int32_t j = entry % columns.size;
    for (int64_t part = 0; part < layout.parts; ++part) {
      Real sum = 0;
      for (int32_t k = columns.starts[j]; k < columns.starts[j + 1]; ++k) {
        const Real* column = of_pairs + layout.Column(columns.shapes[k]) + part * layout.width;
        for (int32_t l = rows.starts[i]; l < rows.starts[i + 1]; ++l)
          sum += column[layout.Row(rows.shapes[l])];
      }
      results[target.offset + i * row_stride + j + part * target.part_stride] =
          Real(columns.inverse_integrals[j]) * (Real(rows.inverse_integrals[i]) * sum);
    }
  }
};

// Adds the patch's pairs to a package of tiles.
PairLayout AppendPairs(const Patch& patch, bool is_complex, Package& pairs);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_PATCH_PAIRS_H_
