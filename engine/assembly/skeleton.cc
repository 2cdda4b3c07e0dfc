#include "engine/assembly/skeleton.h"

#include <utility>

#include "engine/assembly/basis_workload.h"
#include "engine/assembly/hardware/device_set.h"
#include "engine/assembly/hardware/device_team.h"
#include "engine/assembly/scaled_operator.h"
#include "engine/assembly/tuning/settings.h"
#include "engine/assembly/wave_part.h"
#include "engine/base/status_macros.h"
#include "engine/device/scheduler/scheduler.h"

namespace h2bem {
namespace {

// An operator whose columns need such bases.
AssemblyOptions LikeOperator(const SkeletonOptions& skeleton) {
  AssemblyOptions options;
  options.weights = skeleton.traces == TraceKind::kValue ? Term::kSingleLayer : Term::kDoubleLayer;
  options.wavenumber = skeleton.wavenumber;
  options.row_space = SpaceKind::kP1;
  options.column_space = skeleton.space;
  options.tolerance = skeleton.tolerance;
  return options;
}

}  // namespace

std::optional<WaveSettings> ChooseWaves(const ScaledSurface& surface,
                                        const SkeletonOptions& options) {
  AssemblyOptions like = LikeOperator(options);
  like.form = OperatorForm::kRoundedWaves;
  // A single point does not average the errors over a support, as a row does.
  constexpr double kPartForPoints = 0.2;
  return ChooseWaves(like, surface, kPartForPoints * options.tolerance, /*products=*/4);
}

absl::StatusOr<Skeleton> FindSkeleton(const SurfaceMesh& mesh, const ScaledSurface& surface,
                                      const SkeletonOptions& options, Progress& progress) {
  const AssemblyOptions like = LikeOperator(options);
  Settings settings = DeriveSettings(like, mesh, surface);
  settings.waves = options.waves;
  const Integrand integrand = ScaleWithSettings(like, surface, settings).integrand;
  AssemblySide side =
      MakeSide(mesh, surface, options.space, /*has_curls=*/false, 1, settings, progress);
  H2BEM_RETURN_IF_ERROR(progress.status());
  const ClusterTree& tree = side.stored->tree;
  Skeleton skeleton = {side.space, side.stored, settings.admissibility, {}, {}, {}};
  if (options.waves) {
    std::vector<Cell> cells = SortedCells(ListCells(side));
    WaveSide pieces = MakeWaveSide(side, cells, surface, *options.waves);
    skeleton.waves = {options.waves->grid, side.cells, std::move(cells), std::move(pieces)};
  }
  skeleton.has_basis.resize(tree.clusters.size());
  side.pivots.resize(tree.clusters.size());
  NestedBasesBuilder builder(tree, settings.precision);
  const BasisSide bases = {side, builder,
                           BasisKind(integrand, settings, options.space, options.traces)};
  // A cross approximation takes the cube of its inputs, and saves a part of them in each use.
  const auto pays = [&](int32_t cluster) {
    constexpr int64_t kLeastUses = 400;
    const Cluster& node = tree.clusters[cluster];
    if (node.size() == 0 || node.box.diameter() > settings.admissibility.max_diameter) return false;
    if (options.waves &&
        !(side.HasOneCell(cluster) && options.waves->least_basis.IsRepaidBy(node))) {
      return false;
    }
    if (node.is_leaf()) return options.uses >= kLeastUses;
    const int64_t inputs = builder.InputCount(cluster);
    return skeleton.has_basis[node.children[0]] && skeleton.has_basis[node.children[1]] &&
           inputs * inputs < 2 * options.uses;
  };
  const DeviceTeam team(CpuOnly(), integrand, {});
  for (std::vector<int32_t>& clusters : ClustersByHeight(tree)) {
    std::erase_if(clusters, [&](int32_t cluster) { return !pays(cluster); });
    for (const int32_t cluster : clusters) skeleton.has_basis[cluster] = true;
    if (clusters.empty()) break;
    BasisWorkload workload(bases, clusters, surface, settings, progress);
    Scheduler scheduler(team.groups(), progress);
    scheduler.Submit(workload);
    H2BEM_RETURN_IF_ERROR(scheduler.Await(Phase::kBases));
  }
  H2BEM_ASSIGN_OR_RETURN(side.stored->bases, std::move(builder).Finish());
  for (const std::vector<MeshPoint>& pivots : side.pivots) {
    std::vector<SurfacePoint<double>>& points = skeleton.pivots.emplace_back();
    for (const MeshPoint& point : pivots)
      points.push_back(Locate(point, surface.shapes.data(), {}));
  }
  return skeleton;
}

}  // namespace h2bem
