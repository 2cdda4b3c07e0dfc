// The inner loop of a product with many vectors: one real block B, its transpose, or both, applied
// to interleaved vectors (work_vectors.h). Nothing is gathered, and no sum goes across lanes.

#ifndef ENGINE_H2_MATVEC_BATCH_PRODUCT_H_
#define ENGINE_H2_MATVEC_BATCH_PRODUCT_H_

#include "engine/h2/storage/matrix_view.h"

namespace h2bem {

struct BatchProduct {
  // Its column stride must be 1. kMaxLanes numbers past its last row may be read. If it is complex,
  // its rows are those of a panel, and alternate between real and imaginary parts.
  MatrixView block;
  int vectors = 0;

  // tall_out += B wide_in, unless they are null.
  const double* wide_in = nullptr;
  double* tall_out = nullptr;
  // wide_out += Bᵀ tall_in, unless they are null.
  const double* tall_in = nullptr;
  double* wide_out = nullptr;
};

void MultiplyBatch(const BatchProduct& product);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_BATCH_PRODUCT_H_
