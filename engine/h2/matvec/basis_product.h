// The bases' part of a product. The rows of the identity in a basis cost no arithmetic: inputs are
// sorted by their rows, first the pivots and then the others, and only those are multiplied.

#ifndef ENGINE_H2_MATVEC_BASIS_PRODUCT_H_
#define ENGINE_H2_MATVEC_BASIS_PRODUCT_H_

#include "engine/base/progress.h"
#include "engine/h2/matrix_side.h"
#include "engine/h2/matvec/work_vectors.h"

namespace h2bem {

// The forward transformation, which gives every cluster its coefficients: x̂_t = V_tᵀ x_t.
void TransformUpward(const MatrixSide& side, const WorkVectors& x, const Progress& progress);

// The backward transformation, which adds each cluster's V_t ŷ_t to the unknowns.
void TransformDownward(const MatrixSide& side, const WorkVectors& y, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_BASIS_PRODUCT_H_
