// The steps of a product, on work vectors (see matrix_side.h).

#ifndef ENGINE_H2_MATVEC_PRODUCT_STEPS_H_
#define ENGINE_H2_MATVEC_PRODUCT_STEPS_H_

#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/h2/matvec/work_vectors.h"

namespace h2bem {

// The forward transformation, which gives every cluster its coefficients: x̂_t = V_tᵀ x_t.
void TransformUpward(const MatrixSide& side, const WorkVectors& x, const Progress& progress);

// The backward transformation, which adds each cluster's V_t ŷ_t to the unknowns.
void TransformDownward(const MatrixSide& side, const WorkVectors& y, const Progress& progress);

// Adds to y the stored blocks times x if `forward`, and their transposes times x if `backward`.
// `halos` has room for those of the near and the far blocks, and is needed only if `backward`. It
// may read kMaxLanes numbers past the end of x.
void MultiplyBlocks(const H2Matrix& matrix, bool forward, bool backward, const WorkVectors& x,
                    const WorkVectors& halos, const WorkVectors& y, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_PRODUCT_STEPS_H_
