// The yardstick of the accuracy promise: a few rows of the Galerkin matrix, uncompressed, in
// double precision, and term by term.

#ifndef ENGINE_ASSEMBLY_EXACT_ROWS_H_
#define ENGINE_ASSEMBLY_EXACT_ROWS_H_

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "engine/assembly/probes.h"
#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// The left side of the promise over its scale, for the worst probe: to be compared with the
// tolerance.
struct PromiseError {
  double rms = 0;
  double worst_row = 0;
  std::string worst_probe;  // By `rms`.
  int64_t rows = 0;
};

struct RowSample {
  int count = 0;     // Every row if there are no more, else a seeded sample.
  int thinnest = 0;  // Further rows, with the thinnest supports. They count for `worst_row` alone.
  double entry_error = 1e-10;
};

// The products of the rows with the probes. The rows themselves are not kept.
class ExactRows {
 public:
  static absl::StatusOr<ExactRows> Compute(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           const RowSample& sample, std::vector<Probe> probes,
                                           const Progress& progress = Progress());

  absl::StatusOr<PromiseError> Measure(const H2Matrix& matrix,
                                       const Progress& progress = Progress()) const;

 private:
  struct Row {
    int32_t index;
    double area;
    std::vector<std::complex<double>> products;  // With each probe, over the area.
  };

  ExactRows() = default;

  // `rows` has the products of one term, without its weight. `row_norm` is the rms of its rows'
  // norms, over their areas.
  void AddTerm(Term term, std::complex<double> weight, const std::vector<Row>& rows,
               double row_norm);
  PromiseError Compare(size_t probe, const std::vector<double>& y, bool is_complex) const;

  std::vector<Probe> probes_;
  std::vector<double> scales_;  // Of the promise, for each probe.
  std::vector<Row> rows_;       // The sample comes first.
  size_t sampled_ = 0;
};

// What `matrix`, assembled from `mesh` with `options`, really reached. Only cancellation is used of
// `progress`.
absl::StatusOr<PromiseError> EstimateError(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           const H2Matrix& matrix, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_EXACT_ROWS_H_
