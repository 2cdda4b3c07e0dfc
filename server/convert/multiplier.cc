#include "server/convert/multiplier.h"

#include <utility>

#include "engine/h2/product.h"

namespace h2bem::server {

Multiplier MultiplierOf(std::shared_ptr<const H2Matrix> matrix) {
  return {.rows = matrix->rows().size(),
          .columns = matrix->columns().size(),
          .is_complex = matrix->is_complex(),
          .multiply = [matrix = std::move(matrix)](
                          Transposition transposition, const Vectors<const double>& x,
                          const Vectors<double>& y, const Progress& progress) {
            return Multiply(*matrix, transposition, x, y, progress);
          }};
}

}  // namespace h2bem::server
