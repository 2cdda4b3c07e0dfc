#ifndef ENGINE_SOLVE_MATRIX_MAP_H_
#define ENGINE_SOLVE_MATRIX_MAP_H_

#include <memory>
#include <span>

#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/h2/vectors.h"
#include "engine/solve/block.h"

namespace h2bem {

// Between a solver's vectors and a product's. A real `x` drops the imaginary parts.
Block ToBlock(const Vectors<const double>& x);
void CopyInto(std::span<const Vector> block, const Vectors<double>& x);

// x -> A x. `progress` must outlive the result.
LinearMap MatrixMap(std::shared_ptr<const H2Matrix> matrix, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_SOLVE_MATRIX_MAP_H_
