#include "engine/assembly/assemble.h"

#include <algorithm>
#include <utility>

#include "absl/functional/function_ref.h"
#include "engine/assembly/assembly.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"

namespace h2bem {
namespace {

void SummarizeStorage(const H2Matrix& matrix, AssemblySummary& summary) {
  summary.near_blocks = std::ssize(matrix.near().layout.blocks);
  summary.far_blocks = std::ssize(matrix.far().layout.blocks);
  summary.near_bytes = matrix.near().entries.bytes();
  summary.coupling_bytes = matrix.far().entries.bytes();
  if (const WaveMatrix* waves = matrix.waves()) {
    summary.wave_bytes = waves->bytes();
    summary.wave_levels = static_cast<int32_t>(waves->levels().size());
  }
  int64_t bases = 0;
  int64_t rank_sum = 0;
  for (const MatrixSide* side : {&matrix.rows(), &matrix.columns()}) {
    summary.basis_bytes += side->bases.values.bytes();
    for (const ClusterBases::Basis& basis : side->bases.of_cluster) {
      if (basis.coefficients.size > 0) ++bases;
      rank_sum += basis.coefficients.size;
      summary.max_rank = std::max(summary.max_rank, basis.coefficients.size);
    }
    if (matrix.is_symmetric()) break;
  }
  summary.mean_rank = bases > 0 ? static_cast<double>(rank_sum) / static_cast<double>(bases) : 0;
}

// `compute` is called once the bases are found, with the assembly and the summary to add to.
absl::StatusOr<AssemblySummary> RunPhases(
    const SurfaceMesh& whole, const AssemblyOptions& options, const DeviceSet& devices,
    bool starts_near_field, Progress& progress,
    absl::FunctionRef<absl::Status(Assembly&, AssemblySummary&)> compute) {
  const SurfaceMesh& mesh = options.SurfaceOr(&whole);
  Stopwatch stopwatch;
  progress.Begin(Phase::kTrees, 0);
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, PrepareSurface(mesh, options, progress));

  AssemblySummary summary;
  Assembly assembly(mesh, options, surface, devices, progress);
  H2BEM_RETURN_IF_ERROR(assembly.BuildTrees(mesh, AvailableMemory()));
  summary.trees_seconds = stopwatch.Lap();
  H2BEM_RETURN_IF_ERROR(assembly.BuildBases(starts_near_field, {}));
  summary.bases_seconds = stopwatch.Lap();
  H2BEM_RETURN_IF_ERROR(compute(assembly, summary));
  assembly.Summarize(summary);
  summary.entries_seconds = stopwatch.Lap();
  summary.total_seconds = summary.trees_seconds + summary.bases_seconds + summary.entries_seconds;
  return summary;
}

std::shared_ptr<const H2Matrix> AsRequested(std::unique_ptr<H2Matrix> stored,
                                            const AssemblyOptions& options) {
  if (IsStoredTransposed(options)) return std::make_shared<H2Matrix>(stored->Transposed());
  return stored;
}

}  // namespace

absl::StatusOr<AssembledOperator> Assemble(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           Progress& progress) {
  return Assemble(mesh, options, CpuOnly(), progress);
}

absl::StatusOr<AssembledOperator> Assemble(const SurfaceMesh& mesh, const AssemblyOptions& options,
                                           const DeviceSet& devices, Progress& progress) {
  AssembledOperator result;
  const auto compute = [&](Assembly& assembly, AssemblySummary& summary) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<H2Matrix> matrix, assembly.ComputeWhole());
    SummarizeStorage(*matrix, summary);
    result.matrix = AsRequested(std::move(matrix), options);
    return absl::OkStatus();
  };
  H2BEM_ASSIGN_OR_RETURN(result.summary, RunPhases(mesh, options, devices,
                                                   /*starts_near_field=*/true, progress, compute));
  return result;
}

std::string PlaceForProducts(H2Matrix& matrix, const DeviceSet& devices) {
  const Integrand nothing;
  DeviceTeam team(devices, nothing, {});
  team.Keep(matrix);
  return team.product_device();
}

absl::StatusOr<AssemblySummary> AssembleInSlices(const SurfaceMesh& mesh,
                                                 const AssemblyOptions& options,
                                                 const DeviceSet& devices, const Slicing& slicing,
                                                 Progress& progress) {
  const auto compute = [&](Assembly& assembly, AssemblySummary& /*summary*/) -> absl::Status {
    for (int slice = 0; slice < slicing.slices; ++slice) {
      const auto is_in_slice = [&](int64_t row) {
        return row * slicing.slices / std::ssize(assembly.blocks().rows) == slice;
      };
      H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<H2Matrix> matrix,
                             assembly.ComputeRows(is_in_slice, (slice + 1.0) / slicing.slices,
                                                  /*has_far_sum=*/slice == 0));
      H2BEM_RETURN_IF_ERROR(slicing.take(AsRequested(std::move(matrix), options)));
    }
    return absl::OkStatus();
  };
  return RunPhases(mesh, options, devices, /*starts_near_field=*/false, progress, compute);
}

}  // namespace h2bem
