#include "server/rpc/acquire.h"

#include <utility>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/assembly.h"
#include "server/rpc/call.h"
#include "server/rpc/follow_job.h"

namespace h2bem::server {
namespace {

using OperatorHandle = OperatorStore::Handle;

// The memory to load an operator, with room for its bases, which exist several times meanwhile.
int64_t LoadingBytes(const OperatorDescription& description) {
  return description.bytes + description.bytes / 8;
}

absl::StatusOr<MeshStore::Handle> MeshOf(State& state, const OperatorDescription& description) {
  return state.meshes.Get("its mesh", description.spec.mesh, MeshStore::Scope::kWithDeleted);
}

// Fails with NOT_FOUND if the operator is deleted before it is back.
absl::StatusOr<OperatorHandle> Revive(State& state, const OperatorStore::Record& record,
                                      Progress& progress) {
  const std::string& name = record.description.name;
  H2BEM_ASSIGN_OR_RETURN(OperatorHandle found, FindOrLoad(state, name, progress));
  if (found != nullptr) return found;
  H2BEM_RETURN_IF_ERROR(state.operators.Get("name", name).status());
  H2BEM_ASSIGN_OR_RETURN(const MeshStore::Handle mesh, MeshOf(state, record.description));
  absl::StatusOr<StoredOperator> made = RunAssembly(
      state, name, record.description.spec, record.description.spec.options, mesh, progress);
  // The request that needs the operator has no spec to blame.
  if (!made.ok()) return WithFieldPath(made.status(), "");
  return state.operators.Reinsert(*std::move(made), progress);
}

absl::StatusOr<JobPlan> PlanRevival(State& state, const OperatorStore::Record& record) {
  const OperatorDescription& description = record.description;
  const MemoryNeed::Estimate loading = {{.operator_bytes = LoadingBytes(description)},
                                        {description.name}};
  JobPlan plan = PlannedJob(state, description.name, {0, nullptr, loading}).plan;
  if (!record.is_archived) {
    H2BEM_ASSIGN_OR_RETURN(const MeshStore::Handle mesh, MeshOf(state, description));
    plan = PlanCheckedAssembly(state, description.spec, mesh).plan;
  }
  plan.revives = true;
  plan.work = [&state, record](Progress& progress) -> absl::StatusOr<JobPlan::Result> {
    H2BEM_ASSIGN_OR_RETURN(OperatorHandle revived, Revive(state, record, progress));
    return revived;
  };
  return plan;
}

// Loads an operator without queueing, or gives null if that needs memory that is not free now.
absl::StatusOr<OperatorHandle> LoadAtOnce(State& state, const grpc::ServerContext& context,
                                          const OperatorDescription& description) {
  const int64_t bytes = LoadingBytes(description);
  const absl::StatusOr<MemoryReservation> reservation = MemoryReservation::Reserve(
      static_cast<double>(bytes), "loading the operator", MemoryReservation::Kind::kNeededAtOnce);
  if (!reservation.ok()) return nullptr;
  absl::StatusOr<OperatorHandle> loaded;
  WhileWanted(state, context, [&](const Progress& progress) {
    loaded = FindOrLoad(state, description.name, progress);
    return absl::OkStatus();
  }).IgnoreError();
  return absl::IsResourceExhausted(loaded.status()) ? nullptr : loaded;
}

}  // namespace

absl::StatusOr<OperatorHandle> AcquireOperator(State& state, const grpc::ServerContext& context,
                                               absl::string_view field, const std::string& name) {
  OperatorHandle found = state.operators.Find(name);
  while (found == nullptr) {
    H2BEM_ASSIGN_OR_RETURN(const OperatorStore::Record record, state.operators.Get(field, name));
    if (record.is_archived) {
      H2BEM_ASSIGN_OR_RETURN(found, LoadAtOnce(state, context, record.description));
      if (found != nullptr) break;
    }
    H2BEM_ASSIGN_OR_RETURN(JobPlan plan, PlanRevival(state, record));
    H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client,
                           state.jobs.Submit(std::move(plan), /*detached=*/false));
    H2BEM_ASSIGN_OR_RETURN(const JobSnapshot ended, AwaitEnd(client, context));
    // Someone else's cancel of the job does not end this call.
    if (!absl::IsCancelled(ended.error)) H2BEM_RETURN_IF_ERROR(ended.error);
    found = state.operators.Find(name);
  }
  return found;
}

}  // namespace h2bem::server
