#include "client/local/local_operator.h"

#include <cstdint>
#include <iterator>

#include "absl/status/status.h"
#include "absl/strings/str_format.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/local/check_matrix.h"
#include "client/local/multiply.h"

namespace h2bem::client {

absl::StatusOr<LocalOperator> LocalOperator::Create(OperatorInfo info, H2Matrix matrix) {
  const int64_t rows = std::ssize(matrix.rows.permutation);
  const int64_t columns = std::ssize(matrix.columns().permutation);
  if (rows != info.rows || columns != info.columns) {
    return absl::InvalidArgumentError(
        absl::StrFormat("the permutations have %d and %d entries, for an operator of %d × %d", rows,
                        columns, info.rows, info.columns));
  }
  if (matrix.is_complex != info.is_complex || matrix.is_symmetric() != info.is_symmetric) {
    return absl::InvalidArgumentError(
        "the matrix and its description differ in being complex or symmetric");
  }
  CLIENT_RETURN_IF_ERROR(CheckMatrix(matrix));
  return LocalOperator(std::move(info), std::move(matrix));
}

absl::StatusOr<Vectors> LocalOperator::Apply(const Vectors& x, Transposition transposition,
                                             const std::stop_token& stop) const {
  CLIENT_RETURN_IF_ERROR(About("x", Validate(x)));
  if (const int64_t length = OperandLength(info_.rows, info_.columns, transposition);
      x.length != length) {
    return absl::InvalidArgumentError(
        absl::StrFormat("x: length is %d; for this operator it must be %d", x.length, length));
  }
  CLIENT_ASSIGN_OR_RETURN(Vectors y, Multiply(matrix_, transposition, x, stop));
  if (!Validate(y).ok()) return absl::OutOfRangeError("the product overflows; scale x down");
  return y;
}

}  // namespace h2bem::client
