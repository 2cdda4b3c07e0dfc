#ifndef ENGINE_ASSEMBLY_ASSEMBLY_H_
#define ENGINE_ASSEMBLY_ASSEMBLY_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/assembly/assembly_side.h"
#include "engine/assembly/basis_workload.h"
#include "engine/assembly/entries_workload.h"
#include "engine/assembly/hardware/device_team.h"
#include "engine/assembly/scaled_operator.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/settings.h"
#include "engine/device/scheduler/scheduler.h"

namespace h2bem {

// Validates the options, checks that LowerBoundBytes are available, and scales the mesh with the
// normals of the options' spaces. The shapes of its images follow its own, as in WithImages.
absl::StatusOr<ScaledSurface> PrepareSurface(const SurfaceMesh& mesh,
                                             const AssemblyOptions& options, Progress& progress);

// The three phases of an assembly (trees, bases, entries), and the data that they pass on.
class Assembly {
 public:
  // The arguments must outlive it, except for `fit`, which is as in DeriveSettings.
  Assembly(const SurfaceMesh& mesh, const AssemblyOptions& options, const ScaledSurface& surface,
           const DeviceSet& devices, Progress& progress, const ErrorFactors& fit = {});

  Assembly(const AssemblyOptions& options, const ScaledSurface& surface, Settings settings,
           const DeviceSet& devices, Progress& progress);

  // Fails with RESOURCE_EXHAUSTED as soon as the near field is known to exceed `most_bytes`.
  absl::Status BuildTrees(const SurfaceMesh& mesh, int64_t most_bytes);

  // Finds the bases one height of the tree after the other, since a cluster needs its children's.
  // The near field needs no basis, so with `starts_near_field` idle workers begin on it. Unless
  // `only` is empty, it marks the clusters of each side that get a basis.
  absl::Status BuildBases(bool starts_near_field, const std::vector<std::vector<bool>>& only);

  // Computes the near blocks alone, which need no bases.
  absl::StatusOr<BlockStore> ComputeNearField();

  // Has `fill` store the near blocks, which are then not computed. It gives them in the precision
  // of their storage.
  absl::Status SetNearField(absl::FunctionRef<absl::Status(BlockStoreBuilder&)> fill);

  // Computes all blocks. The near field must have been started or set.
  absl::StatusOr<std::unique_ptr<H2Matrix>> ComputeWhole();

  // Computes the blocks of the wanted row clusters. No cluster may be wanted twice. `fraction` is
  // the part of the whole matrix that is done after this call. With `has_far_sum`, the result has
  // the plane waves or multipoles of all rows too.
  absl::StatusOr<std::unique_ptr<H2Matrix>> ComputeRows(absl::FunctionRef<bool(int64_t)> is_wanted,
                                                        double fraction, bool has_far_sum);

  // It is not yet tabulated, and empty if the blocks cover the matrix.
  absl::StatusOr<FarSum> PlanFarSum() const;

  // Whether each cluster of sides()[side] needs a basis.
  std::vector<bool> NeedsBasis(size_t side) const;

  void Summarize(AssemblySummary& summary);

  const Settings& settings() const { return settings_; }
  bool is_complex() const { return integrand_.kernel.is_complex(); }
  // The entries of A are this times those of H, and times the integrals of their two functions.
  double factor() const { return scaled_.factor; }
  // The rows, and the columns unless the matrix is symmetric.
  const std::vector<AssemblySide>& sides() const { return sides_; }
  const BlockTree& blocks() const { return blocks_; }

 private:
  struct PendingBlocks {
    std::unique_ptr<BlockStoreBuilder> builder;
    std::unique_ptr<EntriesWorkload> workload;
  };

  // The bases of one side, while they are being found.
  struct Bases {
    std::unique_ptr<NestedBasesBuilder> builder;
    std::vector<std::vector<int32_t>> by_height;
    std::unique_ptr<BasisWorkload> workload;  // The clusters of the current height.
  };

  AssemblySide& rows() { return sides_.front(); }
  AssemblySide& columns() { return sides_.back(); }

  std::vector<std::vector<int32_t>> ByHeight(const ClusterTree& tree,
                                             const std::vector<bool>& needs_basis);

  void SubmitBases(size_t index, size_t height);

  Narrowing NarrowingOf(bool is_far);

  absl::Status ReserveBlocks(const BlockTree& blocks, bool is_far, Precision precision,
                             Narrowing narrowing);
  absl::Status SubmitBlocks(const BlockTree& blocks, bool is_far);

  // Computes the far field of `blocks`, and waits for their near field, which must have been
  // submitted. `fraction` is as in ComputeRows.
  absl::StatusOr<std::unique_ptr<H2Matrix>> ComputeEntries(BlockTree blocks, double fraction,
                                                           bool has_far_sum);

  const AssemblyOptions options_;  // They describe the stored matrix: see IsStoredTransposed.
  const ScaledSurface& surface_;
  Progress& progress_;
  Settings settings_;
  ScaledOperator scaled_;
  const Integrand& integrand_ = scaled_.integrand;
  std::vector<AssemblySide> sides_;  // A symmetric matrix has only one.
  std::vector<Bases> bases_;
  BlockTree blocks_;
  PendingBlocks near_;
  PendingBlocks far_;
  int64_t reals_ = 0;
  int64_t unconverged_pairs_ = 0;
  DeviceTeam team_;
  Scheduler scheduler_;  // It comes last, since its workers use all the other members.
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ASSEMBLY_H_
