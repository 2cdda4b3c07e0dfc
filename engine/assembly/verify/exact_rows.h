// The yardstick of the accuracy promise: a few rows of the Galerkin matrix, uncompressed, in
// double precision, and term by term.

#ifndef ENGINE_ASSEMBLY_VERIFY_EXACT_ROWS_H_
#define ENGINE_ASSEMBLY_VERIFY_EXACT_ROWS_H_

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "engine/assembly/verify/probes.h"
#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// The left side of the promise divided by its scale, for the worst probe. The promise holds if
// `rms` is within the tolerance.
struct PromiseError {
  double rms = 0;
  double worst_row = 0;
  std::string worst_probe;  // The name of the probe with the largest `rms`.
  int64_t rows = 0;
};

struct RowSample {
  int count = 0;  // The size of a seeded sample, or all rows if there are no more.
  // The number of further rows, those with the thinnest supports. They count for `worst_row` alone.
  int thinnest = 0;
  double entry_error = 1e-10;
};

// The products of the rows with the probes. The rows themselves are not kept.
class ExactRows {
 public:
  static absl::StatusOr<ExactRows> Compute(const SurfaceMesh& given, const AssemblyOptions& options,
                                           const RowSample& sample, std::vector<Probe> probes,
                                           const Progress& progress = Progress());

  absl::StatusOr<PromiseError> Measure(const H2Matrix& matrix,
                                       const Progress& progress = Progress()) const;

 private:
  struct Row {
    int32_t index;
    double area;
    // The row's product with each probe, over its area.
    std::vector<std::complex<double>> products;
  };

  ExactRows() = default;

  // Adds one term of the sum. `rows` has its products without its weight, and `row_norm` is the rms
  // of its rows' norms, each divided by the row's area.
  void AddTerm(Term term, std::complex<double> weight, const std::vector<Row>& rows,
               double row_norm);
  PromiseError Compare(size_t probe, const std::vector<double>& y, bool is_complex) const;

  std::vector<Probe> probes_;
  std::vector<double> scales_;  // The promise's scale for each probe.
  std::vector<Row> rows_;       // The sample comes first.
  size_t sampled_ = 0;
};

// Measures the error of `matrix`, which was assembled from `mesh` with `options`. `progress` serves
// only for cancellation.
absl::StatusOr<PromiseError> EstimateError(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           const H2Matrix& matrix, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_VERIFY_EXACT_ROWS_H_
