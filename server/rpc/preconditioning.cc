#include "server/rpc/preconditioning.h"

#include <memory>
#include <string>
#include <utility>

#include "engine/assembly/mesh_fitness.h"
#include "engine/base/status_macros.h"
#include "engine/problems/preconditioner.h"
#include "engine/solve/matrix_map.h"
#include "server/convert/operator_spec.h"
#include "server/core/memory_reservation.h"
#include "server/rpc/acquire.h"
#include "server/rpc/assembly.h"
#include "server/rpc/call.h"
#include "server/rpc/follow_job.h"
#include "server/rpc/operator_mesh.h"

namespace h2bem::server {
namespace {

using MeshHandle = MeshStore::Handle;

absl::StatusOr<AssembledOperator> AwaitOperator(State& state, const grpc::ServerContext& context,
                                                const OperatorSpec& spec, const MeshHandle& mesh) {
  H2BEM_RETURN_IF_ERROR(Validate(spec.options, mesh->checked.surface));
  H2BEM_RETURN_IF_ERROR(CheckFitness(spec.options, mesh->checked.report));
  const std::string name = OperatorName(spec);
  if (!state.operators.Get("name", name).ok()) {
    PlannedJob job = PlanCheckedAssembly(state, spec, mesh);
    H2BEM_RETURN_IF_ERROR(Screen(state, context, job));
    H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client,
                           state.jobs.Submit(std::move(job.plan), /*detached=*/false));
    H2BEM_ASSIGN_OR_RETURN(const JobSnapshot ended, AwaitEnd(client, context));
    H2BEM_RETURN_IF_ERROR(ended.error);
  }
  H2BEM_ASSIGN_OR_RETURN(const OperatorStore::Handle stored,
                         AcquireOperator(state, context, "name", name));
  return HeldOperator(stored);
}

// In the order in which they must live.
struct HeldPreconditioner {
  MeshHandle mesh;
  Preconditioner preconditioner;
};

}  // namespace

absl::StatusOr<Multiplier> PreconditionerOf(State& state, const grpc::ServerContext& context,
                                            const StoredOperator& stored) {
  const OperatorDescription& description = stored.description;
  H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, MeshOf(state, stored));
  H2BEM_ASSIGN_OR_RETURN(
      const Device device,
      state.machine.Choose(
          "device", description.is_uploaded ? state.default_device : description.spec.device));
  const auto assemble = [&](const AssemblyOptions& options, OperatorRole /*role*/,
                            Progress& /*progress*/) {
    return AwaitOperator(state, context, {mesh->name, options, device}, mesh);
  };
  H2BEM_RETURN_IF_ERROR(MemoryReservation::Check(
      static_cast<double>(SingleLayerInverse::kBytesPerTriangle * description.row_count),
      "the preconditioner"));
  std::shared_ptr<const HeldPreconditioner> held;
  H2BEM_RETURN_IF_ERROR(WhileWanted(state, context, [&](Progress& progress) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(Preconditioner made,
                           Preconditioner::Create(mesh->checked, description.spec.options,
                                                  {assemble, *mesh->preconditioners}, progress));
    held = std::make_shared<const HeldPreconditioner>(HeldPreconditioner{mesh, std::move(made)});
    return absl::OkStatus();
  }));

  const auto multiply = [held](Transposition transposition, const Vectors<const double>& x,
                               const Vectors<double>& y, const Progress& progress) -> absl::Status {
    const bool conjugate = transposition == Transposition::kAdjoint;
    H2BEM_ASSIGN_OR_RETURN(const Block product,
                           held->preconditioner.Apply(ToBlock(x), conjugate, progress));
    CopyInto(product, y);
    return absl::OkStatus();
  };
  // A solver's vectors are complex, and each level or mass matrix has some of its own.
  constexpr double kCopies = 8;
  return Multiplier{description.row_count, description.row_count,
                    description.spec.options.weights.is_complex(), kCopies, multiply};
}

}  // namespace h2bem::server
