#ifndef ENGINE_H2_MATVEC_RESIDENT_COPY_H_
#define ENGINE_H2_MATVEC_RESIDENT_COPY_H_

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/linalg/vectors.h"

namespace h2bem {

// What a product asks of the stored blocks.
struct ProductForm {
  bool is_transposed = false;
  bool forward = false;   // Whether the blocks act as they are stored.
  bool backward = false;  // Whether their transposes act. A symmetric matrix needs both.
  // Aᴴ x is the conjugate of Aᵀ times the conjugate of x.
  double imaginary_sign = 1;
};

// A copy of a matrix in a device's memory. Thread-safe.
class ResidentCopy {
 public:
  virtual ~ResidentCopy() = default;

  // The shapes have been checked. After a failure y is undefined.
  virtual absl::Status Multiply(const ProductForm& form, const Vectors<const double>& x,
                                const Vectors<double>& y, const Progress& progress) const = 0;
};

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_RESIDENT_COPY_H_
