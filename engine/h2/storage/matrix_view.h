#ifndef ENGINE_H2_STORAGE_MATRIX_VIEW_H_
#define ENGINE_H2_STORAGE_MATRIX_VIEW_H_

#include <cstddef>
#include <cstdint>

#include "engine/base/precision.h"
#include "engine/h2/storage/storage.h"

namespace h2bem {

// A small dense matrix inside an H2Matrix, which must outlive the view.
struct MatrixView {
  int64_t rows = 0;
  int64_t columns = 0;
  Storage storage = Storage::kDouble;
  bool is_complex = false;

  // The real part of entry (i, j) is real number i * row_stride + j * column_stride at `data`,
  // and its imaginary part lies imaginary_offset further.
  const std::byte* data = nullptr;
  int64_t row_stride = 0;
  int64_t column_stride = 0;
  int64_t imaginary_offset = 0;
  Grid grid = {};
  // If not null, row i is the stored row stored_rows[i]. A negative number -k stands for the row of
  // the identity that has its 1 in column `columns` - k.
  const int32_t* stored_rows = nullptr;

  // The precision of the entries that CopyEntries writes.
  Precision precision() const { return PrecisionOf(storage); }
  int64_t entry_bytes() const { return BytesPerReal(precision()) * (is_complex ? 2 : 1); }

  // Writes `count` entries to `out`, from entry `first` on in row-major order, each as its real
  // part and then its imaginary part, if any. `out` needs no alignment.
  void CopyEntries(int64_t first, int64_t count, std::byte* out) const;
};

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_MATRIX_VIEW_H_
