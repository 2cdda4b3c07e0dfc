#include "engine/assembly/band/near_field_band.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/assembly/assembly.h"
#include "engine/assembly/band/kernel_fit.h"
#include "engine/assembly/tuning/multipole_constants.h"
#include "engine/assembly/wave_part.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/h2/storage/combine_stores.h"

namespace h2bem {
namespace {

double LongestDistance(const Box& a, Box b, std::span<const Plane> mirrors, int image) {
  for (size_t i = 0; i < mirrors.size(); ++i) {
    if ((image >> i & 1) == 0) continue;
    const int axis = mirrors[i].axis;
    b.low[axis] = 2 * mirrors[i].position -
                  std::exchange(b.high[axis], 2 * mirrors[i].position - b.low[axis]);
  }
  Vec3 spans = {};
  for (int axis = 0; axis < 3; ++axis)
    spans[axis] = std::max(a.high[axis] - b.low[axis], b.high[axis] - a.low[axis]);
  return Norm(spans);
}

// Sets the plan's reach, and returns the near field's number of entries.
int64_t MeasureNearField(const Assembly& assembly, std::span<const Plane> mirrors, BandPlan& plan) {
  const AssemblySide& rows = assembly.sides().front();
  const AssemblySide& columns = assembly.sides().back();
  int64_t entries = 0;
  for (int32_t row = 0; row < std::ssize(assembly.blocks().rows); ++row) {
    const Cluster& own = rows.stored->tree.clusters[row];
    for (const int32_t column : assembly.blocks().rows[row].near) {
      const Cluster& other = columns.stored->tree.clusters[column];
      entries += own.size() * other.size();
      for (int image = 0; image < ImageCount(mirrors); ++image) {
        if (image > 0 && plan.frame.waves &&
            WavesCarryImage(plan.frame.waves->grid, rows, row, columns, column, image)) {
          continue;
        }
        plan.reach = std::max(plan.reach, LongestDistance(own.box, other.box, mirrors, image));
      }
    }
  }
  return entries;
}

}  // namespace

bool AreAlike(const AssemblyOptions& a, const AssemblyOptions& b) {
  const auto traits = [](const AssemblyOptions& each) {
    return std::array{each.is_complex(),        IsP0Layer(each),
                      IsStoredTransposed(each), each.weights == each.weights.Transposed(),
                      each.surface != nullptr,  each.form == OperatorForm::kNearPart};
  };
  const auto is_in_both_or_neither = [&](Term term) {
    return a.weights.HasAny(term) == b.weights.HasAny(term);
  };
  return traits(a) == traits(b) && std::ranges::all_of(kTerms, is_in_both_or_neither) &&
         a.row_space == b.row_space && a.column_space == b.column_space && a.mirrors == b.mirrors &&
         a.expert == b.expert &&
         (a.surface == b.surface || (a.surface->vertices == b.surface->vertices &&
                                     a.surface->triangles == b.surface->triangles &&
                                     a.surface->p0_unknowns == b.surface->p0_unknowns));
}

absl::StatusOr<std::optional<BandPlan>> PlanBand(const SurfaceMesh& whole,
                                                 std::span<const AssemblyOptions> steps,
                                                 int most_nodes, int64_t most_bytes,
                                                 Progress& progress) {
  std::vector<AssemblyOptions> stored;
  for (const AssemblyOptions& step : steps) stored.push_back(AsStored(step));
  std::ranges::sort(stored, {}, [](const auto& step) { return std::abs(step.wavenumber); });
  const AssemblyOptions& top = stored.back();
  const SurfaceMesh& mesh = top.SurfaceOr(&whole);
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, PrepareSurface(mesh, top, progress));
  BandPlan plan = {{}, DeriveSettings(top, mesh, surface)};
  if (plan.frame.waves) {
    // Each step would find its bases anew, while it gets its near blocks almost for nothing.
    plan.frame.waves->least_basis.unknowns = multipoles::kLeastUnknownsForBasis;
    if (!DeriveSettings(stored.front(), mesh, surface, {}, &plan.frame).waves) return std::nullopt;
  }
  Assembly assembly(top, surface, plan.frame, CpuOnly(), progress);
  const absl::Status trees = assembly.BuildTrees(mesh, most_bytes);
  if (absl::IsResourceExhausted(trees)) return std::nullopt;
  H2BEM_RETURN_IF_ERROR(trees);
  const int64_t node_bytes =
      2 * BytesPerReal(plan.frame.near_storage) * MeasureNearField(assembly, top.mirrors, plan);
  plan.nodes =
      ChooseNodes(stored, {plan.reach, surface.unit * surface.diameter, plan.frame.working_error},
                  static_cast<int>(std::min<int64_t>(
                      most_nodes, most_bytes / std::max<int64_t>(node_bytes, 1))));
  if (plan.nodes.empty()) return std::nullopt;
  plan.bytes = std::ssize(plan.nodes) * node_bytes;
  return plan;
}

absl::StatusOr<NearFieldBand> NearFieldBand::Create(const SurfaceMesh& whole, BandPlan plan,
                                                    const DeviceSet& devices, Progress& progress) {
  NearFieldBand band;
  const SurfaceMesh& mesh = plan.nodes.front().SurfaceOr(&whole);
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface,
                         PrepareSurface(mesh, plan.nodes.front(), progress));
  for (const AssemblyOptions& node : plan.nodes) {
    progress.Begin(Phase::kTrees, 0);
    Settings settings = DeriveSettings(node, mesh, surface, {}, &plan.frame);
    settings.waves = plan.frame.waves;
    settings.rounding_error = 0;
    Assembly assembly(node, surface, settings, devices, progress);
    H2BEM_RETURN_IF_ERROR(assembly.BuildTrees(mesh, MemoryLimit()));
    H2BEM_ASSIGN_OR_RETURN(BlockStore near_field, assembly.ComputeNearField());
    band.near_fields_.push_back(std::move(near_field));
    band.factors_.push_back(assembly.factor());
    AssemblySummary summary;
    assembly.Summarize(summary);
    if (summary.warnings.size() > band.warnings_.size()) band.warnings_ = summary.warnings;
  }
  band.plan_ = std::move(plan);
  return band;
}

absl::StatusOr<std::optional<AssembledOperator>> NearFieldBand::Assemble(
    const SurfaceMesh& whole, const AssemblyOptions& options, const DeviceSet& devices,
    Progress& progress) const {
  const AssemblyOptions stored = AsStored(options);
  if (!AreAlike(stored, plan_.nodes.front()) || stored.tolerance < plan_.nodes.front().tolerance)
    return std::nullopt;
  const SurfaceMesh& mesh = options.SurfaceOr(&whole);
  progress.Begin(Phase::kTrees, 0);
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, PrepareSurface(mesh, options, progress));
  const Settings settings = DeriveSettings(stored, mesh, surface, {}, &plan_.frame);
  if (settings.waves.has_value() != plan_.frame.waves.has_value()) return std::nullopt;
  std::optional<std::vector<Scalar>> coefficients = FitKernel(
      plan_.nodes, stored, {plan_.reach, surface.unit * surface.diameter, settings.working_error});
  if (!coefficients) return std::nullopt;

  Assembly assembly(options, surface, settings, devices, progress);
  for (size_t j = 0; j < factors_.size(); ++j)
    (*coefficients)[j] *= factors_[j] / assembly.factor();
  H2BEM_RETURN_IF_ERROR(assembly.BuildTrees(mesh, MemoryLimit()));
  H2BEM_RETURN_IF_ERROR(assembly.BuildBases(/*starts_near_field=*/false, {}));
  H2BEM_RETURN_IF_ERROR(assembly.SetNearField([&](BlockStoreBuilder& builder) {
    return CombineStores(near_fields_, *coefficients, builder, progress);
  }));
  H2BEM_ASSIGN_OR_RETURN(const std::shared_ptr<const H2Matrix> matrix, assembly.ComputeWhole());
  AssembledOperator result = {
      IsStoredTransposed(options) ? std::make_shared<H2Matrix>(matrix->Transposed()) : matrix, {}};
  assembly.Summarize(result.summary);
  // The devices' own part of such a step may be nothing.
  if (result.summary.device.empty()) result.summary.device = "cpu";
  result.summary.warnings.insert(result.summary.warnings.end(), warnings_.begin(), warnings_.end());
  return result;
}

}  // namespace h2bem
