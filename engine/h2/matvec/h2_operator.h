#ifndef ENGINE_H2_MATVEC_H2_OPERATOR_H_
#define ENGINE_H2_MATVEC_H2_OPERATOR_H_

#include <memory>

#include "engine/h2/h2_matrix.h"
#include "engine/linalg/linear_operator.h"

namespace h2bem {

// Its products are those of product.h, which read and write the caller's vectors in place.
LinearOperator H2Operator(std::shared_ptr<const H2Matrix> matrix);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_H2_OPERATOR_H_
