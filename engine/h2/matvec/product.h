// Products of an H²-matrix with vectors.

#ifndef ENGINE_H2_MATVEC_PRODUCT_H_
#define ENGINE_H2_MATVEC_PRODUCT_H_

#include <memory>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/linalg/linear_operator.h"
#include "engine/linalg/vectors.h"

namespace h2bem {

// The number of real vectors that share one reading of the matrix. More take no further memory.
inline constexpr int kVectorsInOnePass = 16;

// y = A x, Aᵀ x or Aᴴ x. y has as many vectors as x, and is complex exactly if A or x is; other
// shapes are INVALID_ARGUMENT. Sums are taken in double precision. The matrix's resident copy does
// the work if it has one, and the host if it has none or that fails. Thread-safe. `progress` serves
// only for cancellation.
absl::Status Multiply(const H2Matrix& matrix, Transposition transposition,
                      const Vectors<const double>& x, const Vectors<double>& y,
                      const Progress& progress);

// Multiplies by the resident copy alone. Fails with FAILED_PRECONDITION if there is none.
absl::Status MultiplyOnDevice(const H2Matrix& matrix, Transposition transposition,
                              const Vectors<const double>& x, const Vectors<double>& y,
                              const Progress& progress);

// Multiplies on the host, where the order of the sums does not depend on the number of threads.
absl::Status MultiplyOnHost(const H2Matrix& matrix, Transposition transposition,
                            const Vectors<const double>& x, const Vectors<double>& y,
                            const Progress& progress);

// Wraps Multiply as an operator. Its products read and write the caller's vectors in place.
// Multipoles may have `slack` times their error, which shortens their series.
LinearOperator H2Operator(std::shared_ptr<const H2Matrix> matrix, double slack = 1);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_PRODUCT_H_
