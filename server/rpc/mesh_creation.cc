#include "server/rpc/mesh_creation.h"

#include <optional>
#include <string>
#include <utility>

#include "engine/assembly/estimate/estimate.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/solve_setting.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/call.h"
#include "server/state/state_directory.h"
#include "server/wire/mesh.h"
#include "server/wire/mesh_source.h"
#include "server/wire/operator_spec.h"

namespace h2bem::server {
namespace {

// Faults of the plan itself are left to the request that carries it out.
absl::Status ScreenUse(State& state, const grpc::ServerContext& context, const v1::PlannedUse& use,
                       const v1::MeshSource& source, int64_t triangles) {
  H2BEM_RETURN_IF_ERROR(
      state.admission.CheckCapacity(LowerBoundBytes(triangles), /*is_floor=*/true));
  if (!source.has_sphere()) return absl::OkStatus();
  AssemblyOptions options;
  if (use.solve()) {
    // No solve does with less than the Laplace single layer.
    options.weights = Term::kSingleLayer;
    options.tolerance = use.operator_spec().has_tolerance()
                            ? use.operator_spec().tolerance()
                            : DefaultTolerance(triangles, /*radians=*/1);
  } else {
    const absl::StatusOr<OperatorSpec> spec = ParseOperatorSpec(use.operator_spec(), Device::kCpu);
    if (!spec.ok()) return absl::OkStatus();
    options = spec->options;
  }
  const double phase = 2 * std::abs(options.wavenumber);
  if (GenerousBytes(triangles, options.tolerance, phase) <=
      static_cast<double>(state.admission.capacity()))
    return absl::OkStatus();
  return WhileWanted(state, context, [&](Progress& progress) {
    return state.admission.CheckCapacity(
        LowerBoundBytesOnSphere(source.sphere().divisions(), options, state.admission.capacity(),
                                progress),
        /*is_floor=*/true);
  });
}

}  // namespace

absl::Status CreateMeshFrom(State& state, const grpc::ServerContext& context,
                            const v1::MeshSource& source, const v1::PlannedUse* use,
                            v1::Mesh& response) {
  const std::string name = MeshName(source);
  // Which of the two names the mesh gets is known only once it is built.
  const std::string revised = RevisedMeshName(name);
  std::optional<BlockedCall> blocked(std::in_place);
  const NameLocks::Lock file(state.meshes.files(), name);
  const NameLocks::Lock revised_file(state.meshes.files(), revised);
  blocked.reset();
  absl::StatusOr<MeshStore::Record> known = state.meshes.Describe("", name);
  if (!known.ok() || known->is_outdated) known = state.meshes.Describe("", revised);
  if (known.ok()) {
    response.ParseFromString(known->description);
    return absl::OkStatus();
  }

  // Meshes stay, so even those that are too small to be checked must not add up.
  if (!MakeRoom(0, Sacrifice::kRecoverable))
    H2BEM_RETURN_IF_ERROR(MemoryReservation::Check(kMemoryMargin / 4.0, "another mesh"));
  const auto screen = [&](int64_t triangles) {
    return use != nullptr ? ScreenUse(state, context, *use, source, triangles) : absl::OkStatus();
  };
  H2BEM_ASSIGN_OR_RETURN(StoredMesh built,
                         BuildMesh(name, source, {.limits = state.limits, .screen = screen}));
  // Nobody would learn its name, and so nobody would delete it.
  if (context.IsCancelled()) return ClientLeft();
  if (state.directory != nullptr) H2BEM_RETURN_IF_ERROR(state.directory->SaveMesh(built, source));
  response = ToProto(built);
  state.meshes.Insert(std::move(built), response.SerializeAsString());
  return absl::OkStatus();
}

}  // namespace h2bem::server
