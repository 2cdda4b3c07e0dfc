#include "engine/h2/matvec/h2_operator.h"

#include <utility>

#include "engine/h2/matvec/product.h"

namespace h2bem {

LinearOperator H2Operator(std::shared_ptr<const H2Matrix> matrix) {
  const LinearOperator::Shape shape = {matrix->rows().size(), matrix->columns().size(),
                                       matrix->is_complex()};
  return {shape, [matrix = std::move(matrix)](const MultiVector& x, MultiVector& y,
                                              const Progress& progress) {
            return Multiply(*matrix, Transposition::kNone, x.view(), y.view(), progress);
          }};
}

}  // namespace h2bem
