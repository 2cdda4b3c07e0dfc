#ifndef ENGINE_ASSEMBLY_ASSEMBLY_H_
#define ENGINE_ASSEMBLY_ASSEMBLY_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/assembly/basis_workload.h"
#include "engine/assembly/device_team.h"
#include "engine/assembly/entries_workload.h"
#include "engine/assembly/scaled_operator.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/scheduler.h"
#include "engine/assembly/settings.h"
#include "engine/assembly/side.h"

namespace h2bem {

// No operator is smaller, and the shapes and trees fit in this.
inline int64_t LeastBytes(int64_t triangles) { return 800 * triangles; }

// Validates the options first.
absl::StatusOr<ScaledSurface> PrepareSurface(const SurfaceMesh& mesh,
                                             const AssemblyOptions& options, Progress& progress);

// The three phases, and what they hand to each other.
class Assembly {
 public:
  // The arguments must outlive it.
  Assembly(const SurfaceMesh& mesh, const AssemblyOptions& options, const ScaledSurface& surface,
           const DeviceSet& devices, Progress& progress);

  // RESOURCE_EXHAUSTED as soon as the near field is known to take more than `most_bytes`.
  absl::Status BuildTrees(const SurfaceMesh& mesh, int64_t most_bytes);

  // A cluster waits for its children, so the bases go by height. The near field needs none of
  // them, and can fill the time that workers would spend waiting. `only` is empty, or marks the
  // clusters to do on each side.
  absl::Status BuildBases(bool starts_near_field, const std::vector<std::vector<bool>>& only);

  // After BuildBases has started the near field.
  absl::StatusOr<std::unique_ptr<H2Matrix>> ComputeWhole();

  // The blocks of some row clusters, each once. With them, `fraction` of all is done.
  absl::StatusOr<std::unique_ptr<H2Matrix>> ComputeRows(absl::FunctionRef<bool(int64_t)> is_wanted,
                                                        double fraction);

  // By cluster, for one of sides().
  std::vector<bool> NeedsBasis(size_t side) const;

  void Summarize(AssemblySummary& summary);

  const Settings& settings() const { return settings_; }
  bool is_complex() const { return integrand_.kernel.is_complex(); }
  // The rows, and the columns unless the matrix is symmetric.
  const std::vector<AssemblySide>& sides() const { return sides_; }
  const BlockTree& blocks() const { return blocks_; }

 private:
  struct PendingBlocks {
    std::unique_ptr<BlockStoreBuilder> builder;
    std::unique_ptr<EntriesWorkload> workload;
  };

  // Of one side, while they are found.
  struct Bases {
    std::unique_ptr<NestedBasesBuilder> builder;
    std::vector<std::vector<int32_t>> by_height;
    std::unique_ptr<BasisWorkload> workload;  // Of one height.
  };

  AssemblySide& rows() { return sides_.front(); }
  AssemblySide& columns() { return sides_.back(); }

  std::vector<std::vector<int32_t>> ByHeight(const ClusterTree& tree,
                                             const std::vector<bool>& needs_basis);

  void SubmitBases(size_t index, size_t height);

  Narrowing NarrowingOf(bool is_far);

  absl::Status SubmitBlocks(const BlockTree& blocks, bool is_far);

  // The near field of `blocks` must have been submitted. With them, `fraction` of all is done.
  absl::StatusOr<std::unique_ptr<H2Matrix>> ComputeEntries(BlockTree blocks, double fraction);

  ExpertOptions SettingsInForce() const;

  const AssemblyOptions options_;  // Of the matrix as it is stored.
  const ScaledSurface& surface_;
  Progress& progress_;
  Settings settings_;
  ScaledOperator scaled_;
  const Integrand& integrand_ = scaled_.integrand;
  std::vector<AssemblySide> sides_;  // Only one if the matrix is symmetric.
  std::vector<Bases> bases_;
  BlockTree blocks_;
  PendingBlocks near_;
  PendingBlocks far_;
  int64_t reals_ = 0;
  int64_t unconverged_pairs_ = 0;
  DeviceTeam team_;
  Scheduler scheduler_;  // Last, since its workers use all the rest.
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ASSEMBLY_H_
