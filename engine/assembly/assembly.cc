#include "engine/assembly/assembly.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/assembly/estimate/estimate.h"
#include "engine/assembly/multipole_part.h"
#include "engine/assembly/tuning/flatness.h"
#include "engine/assembly/wave_part.h"
#include "engine/base/field_error.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"

namespace h2bem {

absl::StatusOr<ScaledSurface> PrepareSurface(const SurfaceMesh& mesh,
                                             const AssemblyOptions& options, Progress& progress) {
  // A solve makes up the options of its operators, so they need not be fields of any request.
  H2BEM_RETURN_IF_ERROR(WithFieldPath(Validate(options, mesh), ""));
  H2BEM_RETURN_IF_ERROR(CheckMemory(LowerBoundBytes(std::ssize(mesh.triangles)),
                                    "even the coarsest operator on this mesh"));
  H2BEM_ASSIGN_OR_RETURN(std::optional<SurfaceMesh> turned,
                         TurnedOver(mesh, options.row_space, options.column_space));
  const SurfaceMesh& oriented = turned ? *turned : mesh;
  H2BEM_ASSIGN_OR_RETURN(ScaledSurface surface,
                         options.mirrors.empty()
                             ? ScaleSurface(oriented, progress)
                             : ScaleSurface(WithImages(oriented, options.mirrors), progress));
  surface.turned = std::move(turned);
  return surface;
}

Assembly::Assembly(const SurfaceMesh& mesh, const AssemblyOptions& options,
                   const ScaledSurface& surface, const DeviceSet& devices, Progress& progress,
                   const ErrorFactors& fit)
    : Assembly(options, surface, DeriveSettings(AsStored(options), mesh, surface, fit), devices,
               progress) {}

Assembly::Assembly(const AssemblyOptions& options, const ScaledSurface& surface, Settings settings,
                   const DeviceSet& devices, Progress& progress)
    : options_(AsStored(options)),
      surface_(surface),
      progress_(progress),
      settings_(std::move(settings)),
      scaled_(ScaleWithSettings(options_, surface, settings_)),
      team_(devices, integrand_, options.expert),
      // The GPUs fetch the geometry while the trees are built.
      scheduler_(team_.groups(), progress) {}

absl::Status Assembly::BuildTrees(const SurfaceMesh& mesh, int64_t most_bytes) {
  const bool is_symmetric = options_.weights == options_.weights.Transposed() &&
                            options_.row_space == options_.column_space;
  const auto add_side = [&](const Space& space) {
    sides_.push_back(MakeSide(surface_.turned ? *surface_.turned : mesh, surface_, space,
                              options_.weights.HasAny(Term::kHypersingular) && !options_.surface,
                              std::sqrt(scaled_.factor), settings_, progress_));
  };
  add_side(options_.row_space);
  if (options_.row_space != options_.column_space) {
    add_side(options_.column_space);
  } else if (!is_symmetric) {
    sides_.push_back({rows().space, std::make_shared<MatrixSide>(), {}, {}, {}});
    columns().stored->tree = rows().stored->tree;
    columns().stored->scale = rows().stored->scale;
    columns().cells = rows().cells;
  }
  for (const AssemblySide& side : sides_) {
    if (side.stored->tree.clusters.front().size() > 0) continue;
    return absl::InvalidArgumentError(
        "the space has no function: every vertex lies on the rim. Refine the mesh");
  }
  const int64_t entry_bytes =
      BytesPerReal(settings_.rounding_error > 0 ? Storage::kQuantized : settings_.near_storage) *
      (integrand_.kernel.is_complex() ? 2 : 1);
  H2BEM_ASSIGN_OR_RETURN(
      blocks_,
      BuildBlockTree(
          rows().stored->tree, columns().stored->tree, is_symmetric, settings_.admissibility,
          most_bytes / entry_bytes, progress_,
          settings_.waves ? RulesBesideWaves(*settings_.waves, rows(), columns()) : nullptr));
  if (settings_.heeds_flatness) {
    rows().epsilon_factors = EpsilonFactorsForFlatness(blocks_, surface_, rows(), columns());
  }
  return absl::OkStatus();
}

absl::Status Assembly::BuildBases(bool starts_near_field,
                                  const std::vector<std::vector<bool>>& only) {
  int64_t clusters = 0;
  for (const AssemblySide& side : sides_) clusters += std::ssize(side.stored->tree.clusters);
  progress_.Begin(Phase::kBases, clusters);
  if (starts_near_field) H2BEM_RETURN_IF_ERROR(SubmitBlocks(blocks_, /*is_far=*/false));

  size_t heights = 0;
  for (AssemblySide& side : sides_) {
    const size_t index = bases_.size();
    side.pivots.resize(side.stored->tree.clusters.size());
    bases_.push_back({std::make_unique<NestedBasesBuilder>(side.stored->tree, settings_.precision),
                      ByHeight(side.stored->tree, only.empty() ? NeedsBasis(index) : only[index]),
                      nullptr});
    heights = std::max(heights, bases_.back().by_height.size());
  }
  for (size_t height = 0; height < heights; ++height) {
    for (size_t index = 0; index < sides_.size(); ++index) {
      if (height < bases_[index].by_height.size()) SubmitBases(index, height);
    }
    H2BEM_RETURN_IF_ERROR(scheduler_.Await(Phase::kBases));
    for (Bases& bases : bases_) bases.workload.reset();
  }
  for (size_t index = 0; index < sides_.size(); ++index) {
    H2BEM_ASSIGN_OR_RETURN(sides_[index].stored->bases, std::move(*bases_[index].builder).Finish());
  }
  bases_.clear();
  // The builders' many small copies, now freed, were as large as the bases themselves.
  constexpr int64_t kWorthReturning = int64_t{64} << 20;
  if (columns().stored->bases.values.bytes() > kWorthReturning) ReturnFreedMemory();
  return absl::OkStatus();
}

absl::StatusOr<BlockStore> Assembly::ComputeNearField() {
  H2BEM_RETURN_IF_ERROR(SubmitBlocks(blocks_, /*is_far=*/false));
  progress_.Begin(Phase::kEntries, near_.builder->layout().reals);
  H2BEM_RETURN_IF_ERROR(scheduler_.Await(Phase::kEntries));
  unconverged_pairs_ += near_.workload->unconverged_pairs();
  return std::move(*near_.builder).Finish();
}

absl::Status Assembly::SetNearField(absl::FunctionRef<absl::Status(BlockStoreBuilder&)> fill) {
  H2BEM_RETURN_IF_ERROR(ReserveBlocks(
      blocks_, /*is_far=*/false, PrecisionOf(settings_.near_storage), {settings_.near_storage}));
  return fill(*near_.builder);
}

absl::StatusOr<std::unique_ptr<H2Matrix>> Assembly::ComputeWhole() {
  H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<H2Matrix> matrix,
                         ComputeEntries(std::move(blocks_), 1, /*has_far_sum=*/true));
  // The workers' streams carry the matrix to its card.
  scheduler_.Stop();
  team_.Keep(*matrix);
  H2BEM_RETURN_IF_ERROR(progress_.status());
  return matrix;
}

absl::StatusOr<std::unique_ptr<H2Matrix>> Assembly::ComputeRows(
    absl::FunctionRef<bool(int64_t)> is_wanted, double fraction, bool has_far_sum) {
  BlockTree part = {std::vector<BlockTree::Row>(blocks_.rows.size()), blocks_.is_symmetric};
  for (int64_t row = 0; row < std::ssize(part.rows); ++row) {
    if (is_wanted(row)) part.rows[row] = std::move(blocks_.rows[row]);
  }
  H2BEM_RETURN_IF_ERROR(SubmitBlocks(part, /*is_far=*/false));
  return ComputeEntries(std::move(part), fraction, has_far_sum);
}

absl::StatusOr<FarSum> Assembly::PlanFarSum() const {
  FarSum sum;
  if (!settings_.waves || options_.form == OperatorForm::kNearPart) return sum;
  if (settings_.waves->has_multipoles) {
    MultipoleParts parts =
        MakeMultipoleParts(options_, sides_.front(), sides_.back(), surface_, *settings_.waves);
    if (!parts.cells.empty())
      sum.multipoles = std::make_unique<MultipoleMatrix>(std::move(parts), progress_);
    H2BEM_RETURN_IF_ERROR(progress_.status());
    return sum;
  }
  WaveMatrixParts parts =
      MakeWaveParts(options_.weights, sides_.front(), sides_.back(), surface_, *settings_.waves);
  if (parts.cells.empty()) return sum;
  H2BEM_ASSIGN_OR_RETURN(sum.waves, WaveMatrix::Plan(std::move(parts), progress_));
  return sum;
}

std::vector<bool> Assembly::NeedsBasis(size_t side) const {
  const ClusterTree& tree = sides_[side].stored->tree;
  // A mass matrix's far blocks are zero.
  if (!options_.weights.has_kernel()) return std::vector<bool>(tree.clusters.size());
  return side == 0 ? RowsWithBasis(blocks_, tree) : ColumnsWithBasis(blocks_, tree);
}

void Assembly::Summarize(AssemblySummary& summary) {
  summary.settings = options_.expert;
  summary.settings.eta = settings_.admissibility.eta;
  summary.settings.delta = settings_.admissibility.delta;
  summary.settings.aca_epsilon = settings_.aca_epsilon;
  summary.settings.leaf_size = settings_.leaf_size;
  team_.Summarize(scheduler_.records(), summary);
  if (unconverged_pairs_ > 0) {
    summary.warnings.push_back(absl::StrFormat(
        "The quadrature of %d pairs of triangles did not reach the tolerance. Look for triangles "
        "that overlap, cross or are nearly flat.",
        unconverged_pairs_));
  }
  if (const int64_t loose = std::max(rows().loose_ends, columns().loose_ends); loose > 0) {
    summary.warnings.push_back(absl::StrFormat(
        "The surface ends, branches or turns over at %d vertices, whose functions do not vanish "
        "there. The hypersingular operator is its form by parts for them too, and is not "
        "compressed. A rigid screen needs the space whose rim is zero.",
        loose));
  }
  if (settings_.has_too_narrow_gap) {
    summary.warnings.emplace_back(
        "A gap or a plate is too narrow for this tolerance. With opposite values on its two "
        "sides, a product is so small that its relative error can be larger.");
  }
}

std::vector<std::vector<int32_t>> Assembly::ByHeight(const ClusterTree& tree,
                                                     const std::vector<bool>& needs_basis) {
  progress_.Advance(Phase::kBases, std::ranges::count(needs_basis, false));
  std::vector<std::vector<int32_t>> by_height = ClustersByHeight(tree);
  for (std::vector<int32_t>& clusters : by_height) {
    std::erase_if(clusters, [&](int32_t cluster) { return !needs_basis[cluster]; });
  }
  return by_height;
}

void Assembly::SubmitBases(size_t index, size_t height) {
  const TraceKind traces =
      ColumnTraces(index == 0 ? options_.weights.Transposed() : options_.weights);
  Bases& bases = bases_[index];
  bases.workload = std::make_unique<BasisWorkload>(
      BasisSide{sides_[index], *bases.builder,
                BasisKind(integrand_, settings_, sides_[index].space->kind(), traces)},
      bases.by_height[height], surface_, settings_, progress_);
  scheduler_.Submit(*bases.workload);
}

Narrowing Assembly::NarrowingOf(bool is_far) {
  const Storage widest = is_far ? settings_.far_storage : settings_.near_storage;
  if (widest != Storage::kSingle || settings_.rounding_error == 0) return {widest};
  // The allowed error is given for a row of y/a, which is √factor times the row of H u.
  return {widest, settings_.rounding_error / std::sqrt(scaled_.factor) / (is_far ? 3 : 1),
          LargestSquares(*rows().stored, is_far), LargestSquares(*columns().stored, is_far)};
}

absl::Status Assembly::ReserveBlocks(const BlockTree& blocks, bool is_far, Precision precision,
                                     Narrowing narrowing) {
  PendingBlocks& pending = is_far ? far_ : near_;
  pending.builder =
      std::make_unique<BlockStoreBuilder>(LayOutPanels(*rows().stored, *columns().stored, blocks,
                                                       is_far, integrand_.kernel.is_complex()),
                                          precision, std::move(narrowing));
  H2BEM_RETURN_IF_ERROR(
      CheckMemory(pending.builder->missing_bytes() + (is_far ? near_.builder->missing_bytes() : 0),
                  "the operator"));
  return pending.builder->Reserve();
}

absl::Status Assembly::SubmitBlocks(const BlockTree& blocks, bool is_far) {
  H2BEM_RETURN_IF_ERROR(ReserveBlocks(blocks, is_far, settings_.precision, NarrowingOf(is_far)));
  PendingBlocks& pending = is_far ? far_ : near_;
  pending.workload = std::make_unique<EntriesWorkload>(
      integrand_, *pending.builder, is_far, rows(), columns(), surface_.unit, options_.mirrors,
      settings_.waves ? &settings_.waves->grid : nullptr, progress_);
  scheduler_.Submit(*pending.workload);
  return absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<H2Matrix>> Assembly::ComputeEntries(BlockTree blocks,
                                                                   double fraction,
                                                                   bool has_far_sum) {
  H2BEM_RETURN_IF_ERROR(SubmitBlocks(blocks, /*is_far=*/true));
  blocks = {};
  reals_ += near_.builder->layout().reals + far_.builder->layout().reals;
  progress_.Begin(Phase::kEntries, std::llround(static_cast<double>(reals_) / fraction));
  // The workers go on with the blocks meanwhile.
  FarSum sum;
  if (has_far_sum) {
    H2BEM_ASSIGN_OR_RETURN(sum, PlanFarSum());
  }
  if (sum.waves) H2BEM_RETURN_IF_ERROR(sum.waves->TabulateAll(progress_));
  if (sum.multipoles) H2BEM_RETURN_IF_ERROR(sum.multipoles->TabulateAll(progress_));
  H2BEM_RETURN_IF_ERROR(scheduler_.Await(Phase::kEntries));
  if (near_.workload) unconverged_pairs_ += near_.workload->unconverged_pairs();
  unconverged_pairs_ += far_.workload->unconverged_pairs();
  H2BEM_ASSIGN_OR_RETURN(BlockStore near, std::move(*near_.builder).Finish());
  H2BEM_ASSIGN_OR_RETURN(BlockStore far, std::move(*far_.builder).Finish());
  return std::make_unique<H2Matrix>(rows().stored, columns().stored, std::move(near),
                                    std::move(far), std::move(sum));
}

}  // namespace h2bem
