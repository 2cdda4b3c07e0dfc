#include "server/rpc/preconditioning.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "engine/assembly/tuning/mesh_fitness.h"
#include "engine/base/status_macros.h"
#include "engine/h2/matvec/product.h"
#include "engine/precond/preconditioner.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/acquire.h"
#include "server/rpc/assembly.h"
#include "server/rpc/call.h"
#include "server/rpc/follow_job.h"
#include "server/rpc/operator_mesh.h"
#include "server/wire/operator_spec.h"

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

}  // namespace

absl::StatusOr<Multiplier> PreconditionerOf(State& state, const grpc::ServerContext& context,
                                            const StoredOperator& stored) {
  const OperatorDescription& description = stored.description;
  H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, MeshOf(state, stored));
  H2BEM_ASSIGN_OR_RETURN(
      const Device device,
      state.machine.Choose(
          "device", description.is_uploaded ? state.default_device : description.spec.device));
  const auto fetch = [&](const AssemblyOptions& options) -> absl::StatusOr<LinearOperator> {
    H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled,
                           AwaitOperator(state, context, {mesh->name, options, device}, mesh));
    return H2Operator(assembled.matrix);
  };
  H2BEM_RETURN_IF_ERROR(MemoryReservation::Check(
      static_cast<double>(SingleLayerInverse::kBytesPerTriangle * description.row_count),
      "the preconditioner"));
  H2BEM_ASSIGN_OR_RETURN(const ScaledPreconditioner scaled,
                         PlanPreconditioner(mesh->checked, description.spec.options));
  std::optional<LinearOperator> matrix;
  H2BEM_RETURN_IF_ERROR(WhileWanted(state, context, [&](Progress& progress) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(const Preconditioner made,
                           Realize(scaled.plan, fetch, *mesh->preconditioners, progress));
    matrix = made.matrix;
    return absl::OkStatus();
  }));

  // It holds the mesh, which must outlive the matrix.
  const auto multiply = [mesh, matrix = *matrix, factor = scaled.factor](
                            Transposition transposition, const Vectors<const double>& x,
                            const Vectors<double>& y, const Progress& progress) -> absl::Status {
    MultiVector product;
    H2BEM_RETURN_IF_ERROR(matrix.Apply(MultiVector(x), product, progress));
    if (y.is_complex) product.MakeComplex();
    product *= transposition == Transposition::kAdjoint ? std::conj(factor) : factor;
    std::ranges::copy(product.view().values, y.values.begin());
    return absl::OkStatus();
  };
  // Each level or mass matrix has some vectors of its own.
  constexpr double kCopies = 8;
  return Multiplier{description.row_count, description.row_count,
                    description.spec.options.weights.is_complex(), kCopies, multiply};
}

}  // namespace h2bem::server
