#ifndef SERVER_CONVERT_MULTIPLIER_H_
#define SERVER_CONVERT_MULTIPLIER_H_

#include <cstdint>
#include <functional>
#include <memory>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/h2/vectors.h"

namespace h2bem::server {

// What a product multiplies by. It keeps that alive.
struct Multiplier {
  int64_t rows = 0;
  int64_t columns = 0;
  bool is_complex = false;
  // How often x and y are in memory during a product. For a matrix: they themselves, their copies
  // in cluster order, and about as much for their coefficients in the bases.
  double copies = 3;
  std::function<absl::Status(Transposition, const Vectors<const double>& x,
                             const Vectors<double>& y, const Progress&)>
      multiply;
};

Multiplier MultiplierOf(std::shared_ptr<const H2Matrix> matrix);

}  // namespace h2bem::server

#endif  // SERVER_CONVERT_MULTIPLIER_H_
