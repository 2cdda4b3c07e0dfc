// Whatever can be multiplied with vectors: an H²-matrix, a mass matrix, a preconditioner, and their
// sums and products. A Krylov method sees nothing else of a matrix.

#ifndef ENGINE_LINALG_LINEAR_OPERATOR_H_
#define ENGINE_LINALG_LINEAR_OPERATOR_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/linalg/multi_vector.h"

namespace h2bem {

// It is immutable, and so thread-safe. Copies share what it holds.
class LinearOperator {
 public:
  struct Shape {
    int64_t rows = 0;
    int64_t columns = 0;
    bool is_complex = false;
  };
  // It gets y as zeros of the right shape.
  using Product =
      std::function<absl::Status(const MultiVector& x, MultiVector& y, const Progress&)>;

  LinearOperator(const Shape& shape, Product product)
      : shape_(shape), product_(std::make_shared<const Product>(std::move(product))) {}

  const Shape& shape() const { return shape_; }

  // y = A x, in the memory that y has. y is complex exactly if A or x is, and must not be x. Of
  // `progress`, only cancellation is used. INTERNAL if x has the wrong number of rows.
  absl::Status Apply(const MultiVector& x, MultiVector& y, const Progress& progress) const;

 private:
  Shape shape_;
  std::shared_ptr<const Product> product_;
};

LinearOperator operator+(const LinearOperator& left, const LinearOperator& right);
LinearOperator operator*(const LinearOperator& left, const LinearOperator& right);
LinearOperator operator*(Scalar factor, const LinearOperator& matrix);

// A block's place in a larger matrix.
struct BlockPlace {
  int64_t first_row = 0;
  int64_t first_column = 0;
};

// The matrix that has these blocks at these places, and is zero elsewhere. Blocks that overlap add
// up.
LinearOperator BlockOperator(int64_t rows, int64_t columns, std::vector<BlockPlace> places,
                             std::vector<LinearOperator> blocks);

// The block diagonal matrix with two copies of one block, which share its products.
LinearOperator Twice(const LinearOperator& block);

// An operator whose product takes about one pass over a vector, and cannot fail.
class SparseOperator : public LinearOperator {
 public:
  SparseOperator(const Shape& shape,
                 std::function<void(const MultiVector& x, MultiVector& y)> product);

  MultiVector operator()(const MultiVector& x) const;
};

SparseOperator Diagonal(std::vector<double> entries);
SparseOperator Diagonal(std::vector<Scalar> entries);

}  // namespace h2bem

#endif  // ENGINE_LINALG_LINEAR_OPERATOR_H_
