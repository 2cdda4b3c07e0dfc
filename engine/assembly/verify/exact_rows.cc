#include "engine/assembly/verify/exact_rows.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <numeric>
#include <random>
#include <span>
#include <utility>

#include "engine/assembly/patches.h"
#include "engine/assembly/scaled_operator.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/settings.h"
#include "engine/base/box.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/device/cpu/cpu_device.h"
#include "engine/h2/matvec/product.h"
#include "engine/h2/trees/cluster_tree.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/space/function_space.h"

namespace h2bem {
namespace {

// The unknowns that have a support, in an order that keeps neighbours together.
std::vector<int32_t> SupportedUnknowns(const FunctionSpace& space, const SurfaceMesh& mesh,
                                       const Progress& progress) {
  ClusterTree tree = BuildClusterTree(SupportBoxes(space, mesh), 64, progress);
  tree.permutation.resize(tree.clusters.front().size());
  return std::move(tree.permutation);
}

// Appends the `count` candidates with the thinnest supports, unless `rows` has them already.
void AddThinnest(const SurfaceMesh& mesh, const Unknowns& candidates, int count,
                 std::vector<int32_t>& rows) {
  std::vector<std::pair<double, int32_t>> by_shape;
  by_shape.reserve(candidates.numbers.size());
  for (const int32_t i : candidates.numbers) {
    double length = 0;
    for (const SupportPiece& piece : candidates.space.support(i)) {
      length = std::max(length, LongestEdge(mesh, piece.triangle));
    }
    by_shape.emplace_back(candidates.space.integral(i) / (length * length), i);
  }
  const auto end = by_shape.begin() + std::min<int64_t>(count, std::ssize(by_shape));
  std::partial_sort(by_shape.begin(), end, by_shape.end());
  by_shape.erase(end, by_shape.end());
  for (const auto& [shape, i] : by_shape) {
    if (std::ranges::count(rows, i) == 0) rows.push_back(i);
  }
}

// One row of A, divided by the row's area.
absl::StatusOr<std::vector<std::complex<double>>> ComputeRow(const ScaledOperator& scaled,
                                                             double unit, const Unknowns& row,
                                                             const Unknowns& columns,
                                                             const Progress& progress) {
  constexpr int32_t kWidth = 4096;
  const std::unique_ptr<Session> session = CpuDevice().Open(scaled.integrand);
  H2BEM_ASSIGN_OR_RETURN(const std::unique_ptr<Executor> executor, session->NewExecutor());
  std::vector<std::complex<double>> entries;
  entries.reserve(columns.numbers.size());
  std::vector<double> parts(size_t{2} * kWidth);
  for (std::span<const int32_t> rest = columns.numbers; !rest.empty();) {
    const std::span<const int32_t> some = rest.first(std::min<size_t>(kWidth, rest.size()));
    rest = rest.subspan(some.size());
    Package package;
    AppendPatches(row, {columns.space, some}, unit, {0, kWidth}, 0, package.patches);
    H2BEM_RETURN_IF_ERROR(
        executor->Execute(std::move(package), reinterpret_cast<std::byte*>(parts.data()), progress)
            .status());
    for (size_t j = 0; j < some.size(); ++j) {
      entries.push_back(scaled.factor * columns.space.integral(some[j]) *
                        std::complex(parts[j], parts[kWidth + j]));
    }
  }
  return entries;
}

}  // namespace

absl::StatusOr<ExactRows> ExactRows::Compute(const SurfaceMesh& given,
                                             const AssemblyOptions& options,
                                             const RowSample& sample, std::vector<Probe> probes,
                                             const Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const std::optional<SurfaceMesh> turned,
                         TurnedOver(given, options.row_space, options.column_space));
  const SurfaceMesh& mesh = turned ? *turned : given;
  const FunctionSpace row_space(options.row_space, mesh);
  const FunctionSpace column_space(options.column_space, mesh);
  const std::vector<int32_t> columns = SupportedUnknowns(column_space, mesh, progress);
  std::vector<int32_t> candidates;
  for (int32_t i = 0; i < row_space.size(); ++i) {
    if (row_space.integral(i) > 0) candidates.push_back(i);
  }
  std::vector<int32_t> indices;
  std::ranges::sample(candidates, std::back_inserter(indices), sample.count,
                      std::mt19937(sample.count));
  ExactRows exact;
  exact.probes_ = std::move(probes);
  exact.scales_.resize(exact.probes_.size());
  exact.sampled_ = indices.size();
  AddThinnest(mesh, {row_space, candidates}, sample.thinnest, indices);
  for (const int32_t i : indices) {
    exact.rows_.push_back(
        {i, row_space.integral(i), std::vector<std::complex<double>>(exact.probes_.size())});
  }

  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, ScaleSurface(mesh, progress));
  const std::vector<Row> zero_rows = exact.rows_;
  for (const Term term : kTerms) {
    if (!options.weights.HasAny(term)) continue;
    AssemblyOptions alone = options;
    alone.weights = term;
    ScaledOperator scaled = ScaleOperator(alone, surface, /*is_p0_layer=*/false);
    scaled.integrand.error = term == Term::kMass ? 1 : sample.entry_error;
    std::vector<Row> rows = zero_rows;
    std::vector<double> norms2(rows.size());
    std::vector<absl::Status> statuses(rows.size());
    ParallelFor(std::ssize(rows), [&](int64_t i) {
      const auto entries = ComputeRow(scaled, surface.unit, {row_space, std::span(&indices[i], 1)},
                                      {column_space, columns}, progress);
      statuses[i] = entries.status();
      for (size_t j = 0; entries.ok() && j < columns.size(); ++j) {
        norms2[i] += std::norm((*entries)[j]);
        for (size_t probe = 0; probe < exact.probes_.size(); ++probe) {
          rows[i].products[probe] += (*entries)[j] * exact.probes_[probe].x[columns[j]];
        }
      }
    });
    for (const absl::Status& status : statuses) H2BEM_RETURN_IF_ERROR(status);
    norms2.resize(exact.sampled_);
    exact.AddTerm(term, options.weights[term], rows,
                  std::sqrt(std::reduce(norms2.begin(), norms2.end()) / exact.sampled_));
  }
  return exact;
}

void ExactRows::AddTerm(Term term, std::complex<double> weight, const std::vector<Row>& rows,
                        double row_norm) {
  for (size_t probe = 0; probe < probes_.size(); ++probe) {
    double values2 = 0;
    for (size_t i = 0; i < rows.size(); ++i) {
      rows_[i].products[probe] += weight * rows[i].products[probe];
      if (i < sampled_) values2 += std::norm(rows[i].products[probe]) / sampled_;
    }
    const std::vector<double>& x = probes_[probe].x;
    const double rms_x =
        std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / x.size());
    double scale = std::sqrt(values2);
    if (term == Term::kDoubleLayer || term == Term::kAdjointDoubleLayer) {
      scale = std::hypot(scale, rms_x / 2);
    } else if (term == Term::kHypersingular) {
      // This is the mean size of a product with noise that is as large as x.
      scale = std::max(scale, row_norm * rms_x);
    }
    scales_[probe] += std::abs(weight) * scale;
  }
}

PromiseError ExactRows::Compare(size_t probe, const std::vector<double>& y, bool is_complex) const {
  double errors2 = 0;
  double worst = 0;
  for (size_t i = 0; i < rows_.size(); ++i) {
    const size_t index = rows_[i].index;
    const std::complex<double> ours =
        is_complex ? std::complex(y[2 * index], y[2 * index + 1]) : y[index];
    double error = std::abs(ours / rows_[i].area - rows_[i].products[probe]);
    if (std::isnan(error)) error = Box::kInfinity;
    worst = std::max(worst, error);
    if (i < sampled_) errors2 += error * error / sampled_;
  }
  // A probe that is zero would give 0/0.
  if (worst == 0) return {};
  return {std::sqrt(errors2) / scales_[probe], worst / scales_[probe], {}};
}

absl::StatusOr<PromiseError> ExactRows::Measure(const H2Matrix& matrix,
                                                const Progress& progress) const {
  const bool is_complex = matrix.is_complex();
  std::vector<double> y(matrix.rows().size() * (is_complex ? 2 : 1));
  PromiseError worst;
  worst.rows = std::ssize(rows_);
  for (size_t probe = 0; probe < probes_.size(); ++probe) {
    H2BEM_RETURN_IF_ERROR(
        Multiply(matrix, Transposition::kNone, {probes_[probe].x}, {y, 1, is_complex}, progress));
    const PromiseError error = Compare(probe, y, is_complex);
    if (error.rms > worst.rms) worst.worst_probe = probes_[probe].name;
    worst.rms = std::max(worst.rms, error.rms);
    worst.worst_row = std::max(worst.worst_row, error.worst_row);
  }
  return worst;
}

absl::StatusOr<PromiseError> EstimateError(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           const H2Matrix& matrix, const Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, ScaleSurface(mesh, progress));
  const RowSample sample = {
      .count = 64,
      .thinnest = 8,
      .entry_error =
          std::min(DeriveSettings(options, mesh, surface).quadrature_error, options.tolerance) /
          100};
  H2BEM_ASSIGN_OR_RETURN(
      const ExactRows exact,
      ExactRows::Compute(mesh, options, sample, MakeProbes(mesh, options), progress));
  return exact.Measure(matrix, progress);
}

}  // namespace h2bem
