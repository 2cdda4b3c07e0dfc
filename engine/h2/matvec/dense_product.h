// The inner loop of a product with few vectors: a real matrix P, its transpose, or both, applied to
// several real vectors in one reading of P.

#ifndef ENGINE_H2_MATVEC_DENSE_PRODUCT_H_
#define ENGINE_H2_MATVEC_DENSE_PRODUCT_H_

#include <cstddef>
#include <cstdint>

#include "engine/h2/storage/storage.h"

namespace h2bem {

// A wide vector has one number for each column, then zeros up to PadToLanes(columns), and the next
// vector follows. A tall vector has one number for each row, and the next follows.
struct DenseProduct {
  // The matrix is row-major without gaps, and is followed by kMaxLanes finite numbers.
  const std::byte* matrix = nullptr;
  Storage storage = Storage::kDouble;  // Quantised entries count as integers here.
  int64_t rows = 0;
  int64_t columns = 0;
  int vectors = 0;

  // tall_out = P wide_in, unless they are null.
  const double* wide_in = nullptr;
  double* tall_out = nullptr;
  // wide_out += Pᵀ tall_in, unless they are null. This spoils the padding.
  const double* tall_in = nullptr;
  double* wide_out = nullptr;
};

void MultiplyDense(const DenseProduct& product);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_DENSE_PRODUCT_H_
