// Where the jobs of a solve get their operators: from the store, or from an assembly.

#ifndef SERVER_RPC_SOLVE_OPERATORS_H_
#define SERVER_RPC_SOLVE_OPERATORS_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "engine/adapt/level_solver.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// What the jobs of one request share.
struct RequestSetting {
  std::shared_ptr<const StoredBoundary> boundary;
  SolverOptions options;
  Device device;
  bool is_sweep = false;
  size_t loads = 1;
  bool is_uniform = true;  // Whether the problem has one medium, one condition and no mirror.
  int images = 1;
  std::shared_ptr<SweepWork> sweep = nullptr;  // It is set if enough steps come in one request.

  const std::shared_ptr<const StoredMesh>& mesh() const { return boundary->mesh; }
  const SurfaceMesh& surface() const { return boundary->boundary.mesh(); }
  // An operator has a name only if a client could ask for it. None can for a part of the mesh, nor
  // for a P0 unknown on each piece of a triangle that is cut at hanging vertices. Nor does a solve
  // list plane waves, which a client that did not ask for them may be unable to download.
  // One that may have multipoles has the name of its blocks, as long as it turns out to have none.
  bool Shares(const AssemblyOptions& assembly) const {
    return !HasWaveForm(assembly.form) && !assembly.surface && assembly.row_space.is_whole() &&
           assembly.column_space.is_whole() && &mesh()->SurfaceFor(assembly) == &surface();
  }
  OperatorSpec SpecOf(AssemblyOptions assembly) const {
    assembly.form = OperatorForm::kBlocks;
    assembly.serves_once = false;
    return {mesh()->name, assembly, device};
  }
};

// For an error whose path begins with `from`, where the request has `to`.
absl::Status Renamed(const absl::Status& status, absl::string_view from, absl::string_view to);

// See OperatorSource.
int64_t MostBytesForOneUse(const State& state);

// The wavenumbers are those that the sweep is expected to have.
std::shared_ptr<SweepWork> MakeSweepWork(const RequestSetting& setting,
                                         std::shared_ptr<const Problem> problem,
                                         std::vector<Scalar> wavenumbers);

// Both arguments must outlive them.
OperatorSources SourcesFor(State& state, const RequestSetting& setting);

}  // namespace h2bem::server

#endif  // SERVER_RPC_SOLVE_OPERATORS_H_
