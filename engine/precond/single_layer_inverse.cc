#include "engine/precond/single_layer_inverse.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/submatrices.h"
#include "engine/base/memory.h"
#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/h2/matvec/inner_loops.h"
#include "engine/precond/cell_levels.h"
#include "engine/precond/patch_factor.h"
#include "engine/precond/stored_means.h"

namespace h2bem {
namespace {

constexpr size_t kMostCoarsestCells = 250;
constexpr int kNeighbours = 7;  // A family counts as its own neighbour.
constexpr double kEntryTolerance = 3e-3;

}  // namespace

class SingleLayerInverse::Builder {
 public:
  Builder(const SurfaceMesh& mesh, const CellLevels& cells, std::optional<StoredMeans> stored,
          double decay, double unit, Progress& progress)
      : mesh_(mesh),
        cells_(cells),
        stored_(std::move(stored)),
        decay_(decay),
        unit_(unit),
        progress_(progress) {}

  absl::StatusOr<Level> MakeLevel(size_t index) {
    const std::vector<CellLevels::Level>& levels = cells_.levels();
    Level level;
    level.size = levels[index].cells.size();
    // The families of one cell, two levels up, share a patch.
    std::vector<int32_t> starts = {0, 1};
    if (level.size > kMostCoarsestCells) {
      const CellLevels::Level& coarser = levels[index + 1];
      for (int32_t family = 0; family < std::ssize(coarser.cells); ++family) {
        for (int32_t cell = coarser.starts[family]; cell < coarser.starts[family + 1]; ++cell) {
          level.families.push_back(family);
          level.area_fractions.push_back(levels[index].cells[cell].area /
                                         coarser.cells[family].area);
        }
      }
      if (index + 2 < levels.size()) starts = levels[index + 2].starts;
    }
    std::vector<absl::StatusOr<Patch>> patches(starts.size() - 1, LacksEntries());
    const auto lacks = [](const auto& patch) { return absl::IsNotFound(patch.status()); };
    const auto make_lacking = [&](int64_t i) {
      if (!lacks(patches[i])) return;
      patches[i] = level.families.empty() ? MakeCoarsest(index)
                                          : MakePatch(index, level, starts[i], starts[i + 1]);
    };
    if (index > 0 || stored_) ParallelFor(std::ssize(patches), make_lacking);
    // Quadrature is set up only if a patch needs it.
    if (std::ranges::any_of(patches, lacks)) {
      H2BEM_ASSIGN_OR_RETURN(surface_, ScaleSurface(mesh_, progress_));
      entries_.emplace(mesh_, surface_, decay_, kEntryTolerance);
      ParallelFor(std::ssize(patches), make_lacking);
    }
    for (absl::StatusOr<Patch>& patch : patches) {
      H2BEM_RETURN_IF_ERROR(patch.status());
      if (patch->charges.sets > 0) level.patches.push_back(*std::move(patch));
    }
    return level;
  }

 private:
  static absl::Status LacksEntries() { return absl::NotFoundError(""); }

  // The order in which the means of some cells are found soonest.
  std::vector<int32_t> OrderOf(size_t level, std::span<const int32_t> cells) const {
    std::vector<int32_t> order(cells.size());
    if (level > 0 || !stored_) {
      std::iota(order.begin(), order.end(), 0);
      return order;
    }
    std::vector<int32_t> positions(PadToLanes(std::ssize(cells)), INT32_MAX);
    for (size_t i = 0; i < cells.size(); ++i) positions[i] = stored_->position(cells[i]);
    // For so few, counting the smaller ones in SIMD vectors is faster than sorting.
    for (int32_t i = 0; i < std::ssize(cells); ++i) {
      const int32_t own = positions[i];
      int32_t rank = 0;
      for (size_t first = 0; first < positions.size(); first += kMaxLanes) {
        for (size_t j = 0; j < kMaxLanes; ++j)
          rank += static_cast<int32_t>(positions[first + j] < own);
      }
      order[rank] = i;
    }
    return order;
  }

  absl::StatusOr<AnyPatchMeans> Means(size_t level, std::span<const int32_t> cells) const {
    H2BEM_RETURN_IF_ERROR(progress_.status());
    if (level > 0) {
      std::vector<GaussianCell> clouds;
      clouds.reserve(cells.size());
      for (const int32_t cell : cells) clouds.push_back(cells_.levels()[level].cells[cell]);
      return MeansBetweenCells(clouds, decay_, unit_);
    }
    if (!entries_) {
      std::optional<AnyPatchMeans> means = stored_ ? stored_->Between(cells) : std::nullopt;
      if (!means) return LacksEntries();
      return *std::move(means);
    }
    std::vector<int32_t> triangles;
    triangles.reserve(cells.size());
    for (const int32_t cell : cells) triangles.push_back(cells_.triangles()[cell]);
    H2BEM_ASSIGN_OR_RETURN(const std::vector<double> whole, entries_->Means(triangles, progress_));
    PatchMeans<double> means(std::ssize(cells));
    for (int64_t i = 0; i < means.size(); ++i) {
      for (int64_t j = 0; j <= i; ++j) means.row(i)[j] = unit_ * whole[i * means.size() + j];
    }
    return AnyPatchMeans(std::move(means));
  }

  absl::StatusOr<Patch> MakeCoarsest(size_t index) const {
    std::vector<int32_t> all(cells_.levels()[index].cells.size());
    std::iota(all.begin(), all.end(), 0);
    all = OrderOf(index, all);
    H2BEM_ASSIGN_OR_RETURN(AnyPatchMeans means, Means(index, all));
    return Patch{std::move(all), OrthonormalCharges(std::move(means))};
  }

  // Its columns belong to the families from `begin` to `end`.
  absl::StatusOr<Patch> MakePatch(size_t index, const Level& level, int32_t begin,
                                  int32_t end) const {
    std::vector<int32_t> around;
    around.reserve(int64_t{kNeighbours} * (end - begin));
    cells_.AppendNearestToEach(index + 1, begin, end, kNeighbours, around);
    std::erase_if(around, [&](int32_t family) { return family >= begin && family < end; });
    std::ranges::sort(around);
    around.erase(std::ranges::unique(around).begin(), around.end());
    for (int32_t own = begin; own < end; ++own) around.push_back(own);

    const std::vector<int32_t>& starts = cells_.levels()[index + 1].starts;
    std::vector<FamilyRole> roles(around.size());
    int32_t count = 0;
    for (const int32_t family : around) count += starts[family + 1] - starts[family];
    std::vector<int32_t> unsorted(count);
    std::vector<int32_t> families(count);
    for (int32_t i = 0, next = 0; i < std::ssize(around); ++i) {
      const int32_t family = around[i];
      roles[i] = family < begin ? FamilyRole::kEarlier
                                : (family < end ? FamilyRole::kOwn : FamilyRole::kLater);
      for (int32_t cell = starts[family]; cell < starts[family + 1]; ++cell) {
        unsorted[next] = cell;
        families[next++] = i;
      }
    }
    std::vector<int32_t> cells = OrderOf(index, unsorted);
    std::vector<PatchCell> members(count);
    for (int32_t i = 0; i < count; ++i) {
      members[i] = {families[cells[i]], level.area_fractions[unsorted[cells[i]]]};
      cells[i] = unsorted[cells[i]];
    }
    H2BEM_ASSIGN_OR_RETURN(AnyPatchMeans means, Means(index, cells));
    progress_.Advance(Phase::kPreconditioner, starts[end] - starts[begin]);
    return Patch{std::move(cells), OrthonormalDetails(std::move(means), members, roles)};
  }

  const SurfaceMesh& mesh_;
  const CellLevels& cells_;
  std::optional<StoredMeans> stored_;
  ScaledSurface surface_;
  std::optional<Submatrices> entries_;
  double decay_;
  double unit_;
  Progress& progress_;
};

absl::StatusOr<SingleLayerInverse> SingleLayerInverse::Create(
    const SurfaceMesh& mesh, std::span<const double> areas, double decay, Progress& progress,
    std::shared_ptr<const H2Matrix> assembled) {
  H2BEM_RETURN_IF_ERROR(CheckMemory(kBytesPerTriangle * std::ssize(areas), "the preconditioner"));
  const CellLevels cells(mesh, areas, progress);
  int64_t work = 0;
  for (const CellLevels::Level& level : cells.levels()) work += std::ssize(level.cells);
  progress.Begin(Phase::kPreconditioner, work);
  H2BEM_RETURN_IF_ERROR(progress.status());

  SingleLayerInverse inverse;
  Box bounds;
  for (const Vec3& vertex : mesh.vertices) bounds.Include(vertex);
  inverse.unit_ = std::exp2(std::ilogb(bounds.diameter()));
  inverse.triangles_.assign(cells.triangles().begin(), cells.triangles().end());
  for (const int32_t triangle : inverse.triangles_)
    inverse.inverse_areas_.push_back(1 / areas[triangle]);
  std::optional<StoredMeans> stored;
  if (assembled) stored.emplace(std::move(assembled), cells, inverse.unit_);
  Builder builder(mesh, cells, std::move(stored), decay, inverse.unit_, progress);
  while (inverse.levels_.empty() || !inverse.levels_.back().families.empty()) {
    H2BEM_ASSIGN_OR_RETURN(Level level, builder.MakeLevel(inverse.levels_.size()));
    inverse.levels_.push_back(std::move(level));
  }
  return inverse;
}

void SingleLayerInverse::Apply(const MultiVector& residuals, MultiVector& densities) const {
  MultiVector potentials(std::ssize(triangles_), residuals.components());
  for (int64_t k = 0; k < potentials.count(); ++k) {
    const Component<const double> residual = residuals.component(k);
    const Component<double> potential = potentials.component(k);
    for (int64_t i = 0; i < potentials.rows(); ++i)
      potential[i] = inverse_areas_[i] * residual[triangles_[i]];
  }
  const MultiVector charges = ApplyFrom(0, potentials);
  for (int64_t k = 0; k < charges.count(); ++k) {
    const Component<const double> charge = charges.component(k);
    const Component<double> density = densities.component(k);
    for (int64_t i = 0; i < charges.rows(); ++i)
      density[triangles_[i]] = unit_ * inverse_areas_[i] * charge[i];
  }
}

MultiVector SingleLayerInverse::ApplyFrom(size_t level, const MultiVector& potentials) const {
  const Level& fine = levels_[level];
  MultiVector charges = ApplyPatches(fine, potentials);
  if (fine.families.empty()) return charges;
  MultiVector means(static_cast<int64_t>(levels_[level + 1].size), potentials.count());
  for (int64_t k = 0; k < means.count(); ++k) {
    const Component<const double> potential = potentials.component(k);
    const Component<double> mean = means.component(k);
    for (int64_t i = 0; i < charges.rows(); ++i)
      mean[fine.families[i]] += fine.area_fractions[i] * potential[i];
  }
  const MultiVector totals = ApplyFrom(level + 1, means);
  for (int64_t k = 0; k < means.count(); ++k) {
    const Component<const double> total = totals.component(k);
    const Component<double> charge = charges.component(k);
    for (int64_t i = 0; i < charges.rows(); ++i)
      charge[i] += fine.area_fractions[i] * total[fine.families[i]];
  }
  return charges;
}

// Patches overlap, so each of a batch has a result of its own, and those are added in order.
MultiVector SingleLayerInverse::ApplyPatches(const Level& level, const MultiVector& potentials) {
  constexpr size_t kBatch = 512;
  const int vectors = static_cast<int>(potentials.count());
  MultiVector charges(potentials.rows(), vectors);
  std::vector<std::vector<double>> results(kBatch);
  for (size_t first = 0; first < level.patches.size(); first += kBatch) {
    const auto batch =
        std::span(level.patches).subspan(first, std::min(kBatch, level.patches.size() - first));
    ParallelFor(std::ssize(batch), [&](int64_t index) {
      const Patch& patch = batch[index];
      const int64_t size = std::ssize(patch.cells);
      const int64_t width = PadToLanes(size);
      std::vector<double>& wide = results[index];
      wide.assign((width + patch.charges.sets) * vectors, 0);
      for (int v = 0; v < vectors; ++v) {
        const Component<const double> from = potentials.component(v);
        for (int64_t i = 0; i < size; ++i) wide[v * width + i] = from[patch.cells[i]];
      }
      double* tall = &wide[width * vectors];
      const auto* matrix = reinterpret_cast<const std::byte*>(patch.charges.values.data());
      MultiplyDense(
          {matrix, Storage::kSingle, patch.charges.sets, size, vectors, wide.data(), tall});
      std::fill(wide.data(), tall, 0);
      MultiplyDense({matrix, Storage::kSingle, patch.charges.sets, size, vectors, nullptr, nullptr,
                     tall, wide.data()});
    });
    ParallelFor(vectors, [&](int64_t v) {
      const Component<double> to = charges.component(v);
      for (size_t index = 0; index < batch.size(); ++index) {
        const std::vector<int32_t>& cells = batch[index].cells;
        const double* from = &results[index][v * PadToLanes(std::ssize(cells))];
        for (size_t i = 0; i < cells.size(); ++i) to[cells[i]] += from[i];
      }
    });
  }
  return charges;
}

int64_t SingleLayerInverse::bytes() const {
  size_t bytes = triangles_.size() * (sizeof(int32_t) + sizeof(double));
  for (const Level& level : levels_) {
    bytes += level.families.size() * (sizeof(int32_t) + sizeof(double));
    for (const Patch& patch : level.patches) {
      bytes += sizeof(Patch) + patch.cells.size() * sizeof(int32_t) +
               patch.charges.values.size() * sizeof(float);
    }
  }
  return static_cast<int64_t>(bytes);
}

}  // namespace h2bem
