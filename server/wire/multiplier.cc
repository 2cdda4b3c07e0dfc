#include "server/wire/multiplier.h"

#include <algorithm>
#include <utility>

#include "engine/h2/matvec/product.h"

namespace h2bem::server {

double Multiplier::ProductBytes(int64_t count, bool x_is_complex) const {
  const double vector_bytes =
      static_cast<double>(rows + columns) * (is_complex || x_is_complex ? 2 : 1) * sizeof(double);
  return vector_bytes * (static_cast<double>(count) +
                         (copies - 1) * static_cast<double>(std::min(count, vectors_at_once)));
}

Multiplier MatrixShape(int64_t rows, int64_t columns, bool is_complex) {
  return {.rows = rows,
          .columns = columns,
          .is_complex = is_complex,
          .multiply = nullptr,
          .vectors_at_once = kVectorsInOnePass};
}

Multiplier MultiplierOf(std::shared_ptr<const H2Matrix> matrix) {
  Multiplier multiplier =
      MatrixShape(matrix->rows().size(), matrix->columns().size(), matrix->is_complex());
  multiplier.multiply = [matrix = std::move(matrix)](
                            Transposition transposition, const Vectors<const double>& x,
                            const Vectors<double>& y, const Progress& progress) {
    return Multiply(*matrix, transposition, x, y, progress);
  };
  return multiplier;
}

}  // namespace h2bem::server
