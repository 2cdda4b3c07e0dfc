// One side of an operator without the other: nested bases whose pivots are points on the surface.
// Outside a cluster's Green box, sources at its pivots give the field of any density on it.

#ifndef ENGINE_ASSEMBLY_SKELETON_H_
#define ENGINE_ASSEMBLY_SKELETON_H_

#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/wave_settings.h"
#include "engine/base/progress.h"
#include "engine/h2/matrix_side.h"
#include "engine/h2/trees/block_tree.h"
#include "engine/kernels/kernel_sum.h"
#include "engine/plane_waves/wave_side.h"
#include "engine/space/function_space.h"

namespace h2bem {

struct SkeletonOptions {
  SpaceKind space = SpaceKind::kP0;
  TraceKind traces = TraceKind::kValue;  // kValue for charges, and kDerivative for dipoles.
  std::complex<double> wavenumber;
  double tolerance = 1e-4;
  // How often the field will be evaluated. A basis is found only if that repays its cost.
  int64_t uses = 0;
  // If it is set, plane waves carry the field of each cell to those that are apart from it.
  std::optional<WaveSettings> waves = std::nullopt;
};

struct SkeletonWaves {
  WaveGrid grid;
  std::vector<Box> cells_of_clusters;  // As in AssemblySide.
  std::vector<Cell> cells;             // They are sorted.
  WaveSide side;
};

struct Skeleton {
  std::shared_ptr<const FunctionSpace> space;
  std::shared_ptr<const MatrixSide> side;  // Its scale holds the integrals of the functions.
  Admissibility admissibility;
  // Both have one entry for each cluster. The pivots are in the scaled surface's unit.
  std::vector<bool> has_basis;
  std::vector<std::vector<SurfacePoint<double>>> pivots;
  std::optional<SkeletonWaves> waves;
};

// The plane waves for such a skeleton, if they cost less than its larger bases.
std::optional<WaveSettings> ChooseWaves(const ScaledSurface& surface,
                                        const SkeletonOptions& options);

// Runs on the CPU. `surface` is that of `mesh`.
absl::StatusOr<Skeleton> FindSkeleton(const SurfaceMesh& mesh, const ScaledSurface& surface,
                                      const SkeletonOptions& options, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_SKELETON_H_
