#ifndef SERVER_WIRE_MULTIPLIER_H_
#define SERVER_WIRE_MULTIPLIER_H_

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/linalg/vectors.h"

namespace h2bem::server {

// What a product multiplies by. It keeps that alive.
struct Multiplier {
  int64_t rows = 0;
  int64_t columns = 0;
  bool is_complex = false;
  // How many copies of x and y are in memory during a product. A matrix needs the vectors
  // themselves, their copies in cluster order, and about as much for their coefficients in the
  // bases.
  double copies = 3;
  std::function<absl::Status(Transposition, const Vectors<const double>& x,
                             const Vectors<double>& y, const Progress&)>
      multiply;
  // The most vectors whose further copies exist at one time.
  int64_t vectors_at_once = std::numeric_limits<int64_t>::max();

  // The peak of a product, with x and y.
  double ProductBytes(int64_t count, bool x_is_complex) const;
};

// The sizes of a matrix's Multiplier, for an estimate. The result has no `multiply`.
Multiplier MatrixShape(int64_t rows, int64_t columns, bool is_complex);

Multiplier MultiplierOf(std::shared_ptr<const H2Matrix> matrix);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_MULTIPLIER_H_
