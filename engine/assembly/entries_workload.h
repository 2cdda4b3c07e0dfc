#ifndef ENGINE_ASSEMBLY_ENTRIES_WORKLOAD_H_
#define ENGINE_ASSEMBLY_ENTRIES_WORKLOAD_H_

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/assembly/assembly_side.h"
#include "engine/base/progress.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"
#include "engine/device/scheduler/workload.h"
#include "engine/h2/storage/block_store_builder.h"
#include "engine/mesh/mirrors.h"

namespace h2bem {

// Computes the near or the far blocks. An item is a panel, and is cut into tiles or patches by
// itself, so the cuts do not depend on the size of the packages. `progress` advances by the number
// of reals that are written. The arguments must outlive the workload.
//
// With mirrors, an entry is a sum over the images of its column. An image lies no nearer to the row
// along any axis, so the blocks and the bases of the mesh itself serve all of them. Those
// images that plane waves carry are left out, if there is a `grid`.
class EntriesWorkload : public Workload {
 public:
  EntriesWorkload(const Integrand& integrand, BlockStoreBuilder& builder, bool is_far,
                  const AssemblySide& rows, const AssemblySide& columns, double unit,
                  std::span<const Plane> mirrors, const WaveGrid* grid, Progress& progress);

  Phase phase() const override { return Phase::kEntries; }
  int64_t size() const override { return std::ssize(builder_.layout().panels); }
  int64_t Bytes(int64_t item) const override;
  absl::Status Run(Executor& executor, int64_t begin, int64_t end) override;

  int64_t unconverged_pairs() const { return unconverged_pairs_; }

 private:
  int64_t RowStride(const Panel& panel) const;
  bool HasPatches() const { return !integrand_.is_p0_layer() && !is_far_; }
  absl::Status Compute(Executor& executor, std::span<const Panel> panels, int image,
                       std::byte* results);
  absl::Status AddImage(Executor& executor, std::span<const Panel> panels, int image,
                        std::byte* results);
  bool HasImage(const Panel& panel, const PanelBlock& block, int image) const;
  // The number of a triangle's image among the integrand's shapes.
  int32_t ImageTriangle(int32_t triangle, int image) const;
  void AddCluster(const AssemblySide& side, int32_t cluster, int image, Package& package) const;
  void Reflect(int image, PatchSide& side) const;
  void AddPanel(const Panel& panel, int image, Package& package) const;

  const Integrand& integrand_;
  BlockStoreBuilder& builder_;
  bool is_far_;
  const AssemblySide& rows_;
  const AssemblySide& columns_;
  double unit_;
  std::span<const Plane> mirrors_;
  const WaveGrid* grid_;
  Progress& progress_;
  std::atomic<int64_t> unconverged_pairs_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ENTRIES_WORKLOAD_H_
