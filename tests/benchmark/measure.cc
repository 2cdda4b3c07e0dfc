#include "tests/benchmark/measure.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/assembly/verify/exact_rows.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/base/threads.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"

namespace h2bem {
namespace {

absl::Status MeasureError(const SurfaceMesh& mesh, const AssemblyOptions& options,
                          const H2Matrix& matrix, Case& result) {
  const RowSample sample = {.count = 48, .entry_error = std::min(1e-8, options.tolerance / 100)};
  H2BEM_ASSIGN_OR_RETURN(const ExactRows exact,
                         ExactRows::Compute(mesh, options, sample, MakeProbes(mesh, options)));
  H2BEM_ASSIGN_OR_RETURN(const PromiseError error, exact.Measure(matrix));
  result.error = error.rms;
  if (error.rms <= options.tolerance) return absl::OkStatus();
  return absl::DataLossError(absl::StrFormat("the error is %.1e, above the tolerance", error.rms));
}

}  // namespace

absl::Status MeasureOnce(const AssemblyOptions& options, bool with_error, Case& result) {
  const ThreadBudget budget(result.threads);
  const SurfaceMesh mesh = MakeSphere(result.divisions);
  Progress progress;
  H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled,
                         Assemble(mesh, options, result.devices, progress));
  for (const DeviceSummary& device : assembled.summary.devices) {
    if (!device.error.empty()) return absl::UnavailableError(device.name + ": " + device.error);
  }
  const H2Matrix& matrix = *assembled.matrix;
  if (const AssemblySummary& summary = assembled.summary;
      summary.total_seconds < result.assembly_seconds) {
    result.assembly_seconds = summary.total_seconds;
    const double percent = 100 / summary.total_seconds;
    result.phase_shares =
        absl::StrFormat("%.0f%% %.0f%% %.0f%%", percent * summary.trees_seconds,
                        percent * summary.bases_seconds, percent * summary.entries_seconds);
  }
  result.unknowns = static_cast<double>(matrix.rows().size());
  result.bytes_per_unknown = static_cast<double>(matrix.bytes()) / result.unknowns;
  result.product_device = assembled.summary.product_device;

  const auto multiply = matrix.resident_copy() != nullptr ? MultiplyOnDevice : MultiplyOnHost;
  const std::vector<double> x(matrix.columns().size(), 1);
  std::vector<double> y(matrix.rows().size() * (matrix.is_complex() ? 2 : 1));
  for (int repeat = 0; repeat < 5; ++repeat) {
    Stopwatch stopwatch;
    H2BEM_RETURN_IF_ERROR(
        multiply(matrix, Transposition::kNone, {x}, {y, 1, matrix.is_complex()}, progress));
    result.product_seconds = std::min(result.product_seconds, stopwatch.Lap());
  }
  return with_error ? MeasureError(mesh, options, matrix, result) : absl::OkStatus();
}

absl::Status Measure(const AssemblyOptions& options, int rounds, std::span<Case> cases) {
  for (int round = 0; round < rounds; ++round) {
    for (Case& next : cases) H2BEM_RETURN_IF_ERROR(MeasureOnce(options, round == 0, next));
  }
  return absl::OkStatus();
}

}  // namespace h2bem
