// Green cross approximation of the cluster bases.
//
// Inside the Green box ω of a cluster, Green's formula writes the field of any source outside it as
// a field of charges and dipoles on ∂ω. Quadrature there gives H[t, s] ≈ A_t B_ts, where A_t does
// not depend on s. So what interpolates the rows of A_t interpolates every far block of t.

#ifndef ENGINE_ASSEMBLY_BASIS_WORKLOAD_H_
#define ENGINE_ASSEMBLY_BASIS_WORKLOAD_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/assembly/assembly_side.h"
#include "engine/assembly/leaf_quadrature.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/settings.h"
#include "engine/base/progress.h"
#include "engine/device/basis_package.h"
#include "engine/device/scheduler/workload.h"
#include "engine/h2/nested_bases.h"

namespace h2bem {

// The rows or the columns, while their bases are found.
struct BasisSide {
  AssemblySide& side;
  NestedBasesBuilder& builder;
  BasisPackage kind;  // A package without problems, from which each real one is copied.
};

BasisPackage BasisKind(const Integrand& integrand, const Settings& settings, SpaceKind space,
                       TraceKind traces);

// Finds the bases of clusters whose children have theirs. An item is a cluster, and `progress`
// advances by one for each. What the arguments refer to must outlive it.
class BasisWorkload : public Workload {
 public:
  BasisWorkload(const BasisSide& side, std::span<const int32_t> clusters,
                const ScaledSurface& surface, const Settings& settings, Progress& progress);

  Phase phase() const override { return Phase::kBases; }
  int64_t size() const override { return std::ssize(items_); }
  int64_t Bytes(int64_t item) const override;
  absl::Status Run(Executor& executor, int64_t begin, int64_t end) override;

 private:
  struct Item {
    int32_t cluster;
    int cells;  // The number of cells along the longest edge of its Green box.
    GreenBox box;
    double epsilon;
  };

  // The state of an item while it runs.
  struct Task {
    Item item;
    std::optional<LeafQuadrature> quadrature;
    std::vector<MeshPoint> candidates;
    AnyInterpolation found;
  };

  Item MakeItem(int32_t cluster) const;
  Task MakeTask(const Item& item) const;
  bool HasQuadrature(int32_t cluster) const;
  bool IsTooSmallToCompress(const Item& item) const;
  void Finish(Task& task);
  bool NeedsMorePoints(const Task& task) const;

  BasisSide side_;
  const ScaledSurface& surface_;
  const Settings& settings_;
  Progress& progress_;
  std::vector<Item> items_;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_BASIS_WORKLOAD_H_
