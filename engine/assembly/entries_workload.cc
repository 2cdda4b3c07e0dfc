#include "engine/assembly/entries_workload.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "engine/assembly/patches.h"
#include "engine/assembly/wave_part.h"
#include "engine/base/padding.h"
#include "engine/base/scratch.h"
#include "engine/base/status_macros.h"

namespace h2bem {

EntriesWorkload::EntriesWorkload(const Integrand& integrand, BlockStoreBuilder& builder,
                                 bool is_far, const AssemblySide& rows, const AssemblySide& columns,
                                 double unit, std::span<const Plane> mirrors, const WaveGrid* grid,
                                 Progress& progress)
    : integrand_(integrand),
      builder_(builder),
      is_far_(is_far),
      rows_(rows),
      columns_(columns),
      unit_(unit),
      mirrors_(mirrors),
      grid_(grid),
      progress_(progress) {}

int64_t EntriesWorkload::RowStride(const Panel& panel) const {
  return int64_t{panel.columns} * (integrand_.kernel.is_complex() ? 2 : 1);
}

int64_t EntriesWorkload::Bytes(int64_t item) const {
  const Panel& panel = builder_.layout().panels[item];
  return RowStride(panel) * panel.rows.size * (HasPatches() ? 9 : 1) *
         BytesPerReal(integrand_.precision);
}

absl::Status EntriesWorkload::Run(Executor& executor, int64_t begin, int64_t end) {
  if (builder_.is_out_of_memory()) return absl::OkStatus();
  const auto panels = std::span(builder_.layout().panels).subspan(begin, end - begin);
  int64_t reals = 0;
  for (const Panel& panel : panels) reals += RowStride(panel) * panel.rows.size;
  const int64_t bytes = (reals + kMaxLanes) * BytesPerReal(integrand_.precision);
  H2BEM_ASSIGN_OR_RETURN(std::byte * results, executor.ResultBuffer(bytes));
  H2BEM_RETURN_IF_ERROR(Compute(executor, panels, 0, results));
  for (int image = 1; image < ImageCount(mirrors_); ++image)
    H2BEM_RETURN_IF_ERROR(AddImage(executor, panels, image, results));
  builder_.Store(begin, end, results);
  progress_.Advance(Phase::kEntries, reals);
  return absl::OkStatus();
}

bool EntriesWorkload::HasImage(const Panel& panel, const PanelBlock& block, int image) const {
  return grid_ == nullptr ||
         !WavesCarryImage(*grid_, rows_, panel.row_cluster, columns_, block.column_cluster, image);
}

absl::Status EntriesWorkload::AddImage(Executor& executor, std::span<const Panel> panels, int image,
                                       std::byte* results) {
  const PanelLayout& layout = builder_.layout();
  std::vector<Panel> wanted;
  std::vector<int64_t> places;
  int64_t place = 0;
  int64_t reals = 0;
  for (const Panel& panel : panels) {
    if (std::ranges::any_of(layout.blocks_of(panel), [&](const PanelBlock& block) {
          return HasImage(panel, block, image);
        })) {
      wanted.push_back(panel);
      places.push_back(place);
      reals += RowStride(panel) * panel.rows.size;
    }
    place += RowStride(panel) * panel.rows.size;
  }
  if (wanted.empty()) return absl::OkStatus();
  thread_local Scratch scratch;
  auto* computed = scratch.Get<std::byte>((reals + kMaxLanes) * BytesPerReal(integrand_.precision));
  H2BEM_RETURN_IF_ERROR(Compute(executor, wanted, image, computed));
  WithReal(integrand_.precision, [&]<class Real>(Real) {
    const auto sign = static_cast<Real>(ImageSign(mirrors_, image));
    const Real* from = reinterpret_cast<const Real*>(computed);
    for (size_t index = 0; index < wanted.size(); ++index) {
      const Panel& panel = wanted[index];
      const int64_t size = RowStride(panel) * panel.rows.size;
      Real* to = reinterpret_cast<Real*>(results) + places[index];
      for (const PanelBlock& block : layout.blocks_of(panel)) {
        if (!HasImage(panel, block, image)) continue;
        for (int64_t first = block.first_column; first < size; first += panel.columns) {
          for (int64_t i = first; i < first + block.size; ++i) to[i] += sign * from[i];
        }
      }
      from += size;
    }
  });
  return absl::OkStatus();
}

absl::Status EntriesWorkload::Compute(Executor& executor, std::span<const Panel> panels, int image,
                                      std::byte* results) {
  Package package;
  for (const Panel& panel : panels) AddPanel(panel, image, package);
  H2BEM_ASSIGN_OR_RETURN(const PackageSummary summary,
                         executor.Execute(std::move(package), results, progress_));
  unconverged_pairs_ += summary.unconverged_pairs;
  return progress_.status();
}

int32_t EntriesWorkload::ImageTriangle(int32_t triangle, int image) const {
  return triangle + image * static_cast<int32_t>(integrand_.shapes.size() >> mirrors_.size());
}

void EntriesWorkload::AddCluster(const AssemblySide& side, int32_t cluster, int image,
                                 Package& package) const {
  if (!is_far_) {
    for (const int32_t unknown : side.unknowns(cluster).numbers) {
      package.triangles.push_back(
          ImageTriangle(side.space->support(unknown).front().triangle, image));
    }
  } else if (integrand_.is_p0_layer()) {
    for (const MeshPoint& pivot : side.pivots[cluster])
      package.triangles.push_back(ImageTriangle(pivot.triangle, image));
  } else {
    const bool turns_over = TurnsOver(image);
    for (auto [triangle, b, c] : side.pivots[cluster]) {
      if (turns_over) std::swap(b, c);
      package.points.push_back({ImageTriangle(triangle, image), b, c});
    }
  }
}

void EntriesWorkload::Reflect(int image, PatchSide& side) const {
  for (int32_t& triangle : side.triangles) triangle = ImageTriangle(triangle, image);
  if (!TurnsOver(image)) return;
  for (int32_t& shape : side.shapes) shape += (3 - shape % 3) % 3 - shape % 3;
}

void EntriesWorkload::AddPanel(const Panel& panel, int image, Package& package) const {
  const int64_t offset = package.reals;
  const int64_t row_stride = RowStride(panel);
  const int32_t diagonal = panel.columns - (panel.ends_on_diagonal ? panel.rows.size : 0);
  if (HasPatches()) {
    std::vector<int32_t> columns;
    for (const PanelBlock& block : builder_.layout().blocks_of(panel)) {
      const std::span<const int32_t> numbers = columns_.unknowns(block.column_cluster).numbers;
      columns.insert(columns.end(), numbers.begin(), numbers.end());
    }
    const size_t first_patch = package.patches.size();
    AppendPatches(rows_.unknowns(panel.row_cluster), {*columns_.space, columns}, unit_,
                  {offset, panel.columns}, row_stride, package.patches);
    for (Patch& patch : std::span(package.patches).subspan(first_patch))
      Reflect(image, patch.columns);
  } else {
    const int64_t first_row = std::ssize(package.triangles) + std::ssize(package.points);
    AddCluster(rows_, panel.row_cluster, 0, package);
    for (const PanelBlock& block : builder_.layout().blocks_of(panel)) {
      AddCluster(columns_, block.column_cluster, image, package);
    }
    AppendTiles({.first_row = first_row,
                 .first_column = first_row + panel.rows.size,
                 .rows = panel.rows.size,
                 .columns = panel.columns,
                 .target = {offset, panel.columns},
                 .row_stride = row_stride,
                 .last_diagonal = diagonal},
                package);
  }
  if (panel.ends_on_diagonal) {
    package.mirrors.push_back({{offset + diagonal, panel.columns}, row_stride, panel.rows.size});
  }
  package.reals += row_stride * panel.rows.size;
}

}  // namespace h2bem
