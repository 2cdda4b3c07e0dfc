#ifndef ENGINE_LINALG_LEAST_SQUARES_H_
#define ENGINE_LINALG_LEAST_SQUARES_H_

#include <span>
#include <vector>

#include "engine/linalg/multi_vector.h"

namespace h2bem {

struct LeastSquares {
  std::vector<Scalar> coefficients;
  double misfit = 0;  // The root of the least sum.
};

// The c for which ‖columns · c - target‖² + Σ |noises[j] c[j]|² is least. The second sum is what
// independent errors of those sizes in the columns would add.
LeastSquares FitColumns(const MultiVector& columns, const MultiVector& target,
                        std::span<const double> noises);

}  // namespace h2bem

#endif  // ENGINE_LINALG_LEAST_SQUARES_H_
