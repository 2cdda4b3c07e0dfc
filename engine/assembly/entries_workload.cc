#include "engine/assembly/entries_workload.h"

#include <span>
#include <utility>
#include <vector>

#include "engine/assembly/patches.h"
#include "engine/base/padding.h"
#include "engine/base/scratch.h"
#include "engine/base/status_macros.h"

namespace h2bem {

EntriesWorkload::EntriesWorkload(const Integrand& integrand, BlockStoreBuilder& builder,
                                 bool is_far, const AssemblySide& rows, const AssemblySide& columns,
                                 double unit, Progress& progress)
    : integrand_(integrand),
      builder_(builder),
      is_far_(is_far),
      rows_(rows),
      columns_(columns),
      unit_(unit),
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
  const std::vector<Panel>& panels = builder_.layout().panels;
  if (builder_.is_out_of_memory()) return absl::OkStatus();
  Package package;
  for (int64_t index = begin; index < end; ++index) AddPanel(panels[index], package);

  const int64_t reals = package.reals;
  thread_local Scratch scratch;
  auto* results = scratch.Get<std::byte>((reals + kMaxLanes) * BytesPerReal(integrand_.precision));
  H2BEM_ASSIGN_OR_RETURN(const PackageSummary summary,
                         executor.Execute(std::move(package), results, progress_));
  H2BEM_RETURN_IF_ERROR(progress_.status());
  builder_.Store(begin, end, results);
  unconverged_pairs_ += summary.unconverged_pairs;
  progress_.Advance(Phase::kEntries, reals);
  return absl::OkStatus();
}

void EntriesWorkload::AddCluster(const AssemblySide& side, int32_t cluster,
                                 Package& package) const {
  if (!is_far_) {
    for (const int32_t unknown : side.unknowns(cluster).numbers) {
      package.triangles.push_back(side.space->support(unknown).front().triangle);
    }
  } else if (const std::vector<MeshPoint>& pivots = side.pivots[cluster];
             !integrand_.is_p0_layer()) {
    package.points.insert(package.points.end(), pivots.begin(), pivots.end());
  } else {
    for (const MeshPoint& pivot : pivots) package.triangles.push_back(pivot.triangle);
  }
}

void EntriesWorkload::AddPanel(const Panel& panel, Package& package) const {
  const int64_t offset = package.reals;
  const int64_t row_stride = RowStride(panel);
  const int32_t diagonal = panel.columns - (panel.ends_on_diagonal ? panel.rows.size : 0);
  if (HasPatches()) {
    std::vector<int32_t> columns;
    for (const PanelBlock& block : builder_.layout().blocks_of(panel)) {
      const std::span<const int32_t> numbers = columns_.unknowns(block.column_cluster).numbers;
      columns.insert(columns.end(), numbers.begin(), numbers.end());
    }
    AppendPatches(rows_.unknowns(panel.row_cluster), {*columns_.space, columns}, unit_,
                  {offset, panel.columns}, row_stride, package.patches);
  } else {
    const int64_t first_row = std::ssize(package.triangles) + std::ssize(package.points);
    AddCluster(rows_, panel.row_cluster, package);
    for (const PanelBlock& block : builder_.layout().blocks_of(panel)) {
      AddCluster(columns_, block.column_cluster, package);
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
