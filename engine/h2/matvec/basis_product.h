// One cluster's step in a product. The rows of the identity in its basis cost no arithmetic: inputs
// are sorted by their rows, first the pivots and then the others, and only those are multiplied.

#ifndef ENGINE_H2_MATVEC_BASIS_PRODUCT_H_
#define ENGINE_H2_MATVEC_BASIS_PRODUCT_H_

#include <cstdint>

#include "engine/h2/matrix_side.h"
#include "engine/h2/matvec/work_vectors.h"

namespace h2bem {

// Sets the cluster's coefficients to Bᵀ times its inputs, where B is its basis or transfer matrix.
void GatherCoefficients(const MatrixSide& side, int32_t cluster, const WorkVectors& work);

// Adds B times its coefficients to its inputs.
void SpreadCoefficients(const MatrixSide& side, int32_t cluster, const WorkVectors& work);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_BASIS_PRODUCT_H_
