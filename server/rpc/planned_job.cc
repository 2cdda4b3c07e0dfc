#include "server/rpc/planned_job.h"

#include <cstdint>
#include <optional>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "google/protobuf/any.pb.h"
#include "server/rpc/call.h"

namespace h2bem::server {

PlannedJob::PlannedJob(State& state, std::string target, MemoryNeed memory)
    : need(std::make_shared<MemoryNeed>(std::move(memory))) {
  plan.target = std::move(target);
  plan.admit = [&state, need = need,
                name = plan.target](Progress& progress) -> absl::StatusOr<std::optional<int64_t>> {
    // An earlier job may have made it, and then this one needs no room for a second copy.
    if (state.operators.Find(name) != nullptr) return std::optional<int64_t>(0);
    return state.admission.Admit(*need, progress);
  };
}

void PlannedJob::SetRequest(const google::protobuf::Message& request) {
  google::protobuf::Any packed;
  packed.PackFrom(request);
  plan.request = packed.SerializeAsString();
}

absl::Status Screen(State& state, const grpc::ServerContext& context, const PlannedJob& job) {
  const std::string& target = job.plan.target;
  if (state.jobs.IsMaking(target) || state.operators.Get("", target).ok()) return absl::OkStatus();
  H2BEM_RETURN_IF_ERROR(state.jobs.CheckRoom(1));
  return WhileWanted(state, context, [&](Progress& progress) {
    return state.admission.Screen(*job.need, progress);
  });
}

absl::Status Estimate(State& state, const grpc::ServerContext& context, const PlannedJob& job,
                      v1::MemoryEstimate& response) {
  H2BEM_RETURN_IF_ERROR(
      WhileWanted(state, context, [&](Progress& progress) { return job.need->Refine(progress); }));
  ReturnFreedMemory();
  response.set_peak_bytes(job.need->estimate->memory.peak_bytes());
  response.set_operator_bytes(job.need->estimate->memory.operator_bytes);
  response.set_capacity_bytes(state.admission.capacity());
  response.set_available_bytes(state.admission.available());
  return absl::OkStatus();
}

}  // namespace h2bem::server
