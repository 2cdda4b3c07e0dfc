#include "engine/assembly/submatrices.h"

#include <algorithm>

#include "engine/assembly/tuning/settings.h"
#include "engine/base/status_macros.h"
#include "engine/device/cpu/cpu_device.h"
#include "engine/device/package.h"

namespace h2bem {
namespace {

// Tiles of few rows leave out most of the upper triangle.
constexpr int32_t kPanelRows = 16;

Package LowerTriangle(std::span<const int32_t> triangles) {
  const auto size = static_cast<int32_t>(triangles.size());
  Package package;
  package.triangles.assign(triangles.begin(), triangles.end());
  for (int32_t first = 0; first < size; first += kPanelRows) {
    const int32_t rows = std::min(kPanelRows, size - first);
    AppendTiles({.first_row = first,
                 .first_column = 0,
                 .rows = rows,
                 .columns = first + rows,
                 .target = {int64_t{first} * size, 0},
                 .row_stride = size,
                 .last_diagonal = first},
                package);
  }
  package.mirrors.push_back({{}, size, size});
  package.reals = int64_t{size} * size;
  return package;
}

}  // namespace

Submatrices::Submatrices(const SurfaceMesh& mesh, const ScaledSurface& surface, double decay,
                         double tolerance) {
  AssemblyOptions options;
  options.wavenumber = {0, decay};
  options.tolerance = tolerance;
  scaled_ = ScaleWithSettings(options, surface, DeriveSettings(options, mesh, surface));
}

absl::StatusOr<std::vector<double>> Submatrices::Means(std::span<const int32_t> triangles,
                                                       const Progress& progress) const {
  const auto session = CpuDevice().Open(scaled_.integrand);
  H2BEM_ASSIGN_OR_RETURN(const auto executor, session->NewExecutor());
  return WithReal(scaled_.integrand.precision,
                  [&]<class Real>(Real) -> absl::StatusOr<std::vector<double>> {
                    std::vector<Real> entries(triangles.size() * triangles.size());
                    auto* bytes = reinterpret_cast<std::byte*>(entries.data());
                    H2BEM_RETURN_IF_ERROR(
                        executor->Execute(LowerTriangle(triangles), bytes, progress).status());
                    std::vector<double> means(entries.begin(), entries.end());
                    for (double& mean : means) mean *= scaled_.factor;
                    return means;
                  });
}

}  // namespace h2bem
