#include "engine/h2/storage/matrix_view.h"

#include <algorithm>
#include <cstring>

namespace h2bem {

void MatrixView::CopyEntries(int64_t first, int64_t count, std::byte* out) const {
  WithStored(storage, [&]<class Stored>(Stored) {
    const auto append = [&](Stored stored, float offset) {
      const auto value = stored * grid.step + offset;
      std::memcpy(out, &value, sizeof(value));
      out += sizeof(value);
    };
    for (const int64_t end = first + count; first < end;) {
      const int64_t row = stored_rows != nullptr ? stored_rows[first / columns] : first / columns;
      const int64_t from = first % columns;
      const int64_t to = std::min(columns, from + end - first);
      for (int64_t column = from; column < to; ++column) {
        if (row < 0) {
          append(column == columns + row ? 1 : 0, 0);
          continue;
        }
        const Stored* entry =
            reinterpret_cast<const Stored*>(data) + row * row_stride + column * column_stride;
        append(*entry, grid.offset);
        if (is_complex) append(entry[imaginary_offset], 0);
      }
      first += to - from;
    }
  });
}

}  // namespace h2bem
