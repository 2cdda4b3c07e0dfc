#include "server/rpc/recovery.h"

#include <memory>
#include <utility>

#include "engine/base/status_macros.h"
#include "google/protobuf/any.pb.h"
#include "server/base/log.h"
#include "server/rpc/assembly.h"
#include "server/rpc/solve_jobs.h"
#include "server/rpc/sweep_job.h"
#include "server/state/state_directory.h"

namespace h2bem::server {
namespace {

absl::StatusOr<PlannedJob> PlanRequest(State& state, const SavedState::Job& job) {
  google::protobuf::Any packed;
  packed.ParseFromString(job.request);
  if (v1::OperatorSpec spec; packed.UnpackTo(&spec))
    return PlanAssembly(state, spec, MeshStore::Scope::kWithDeleted);
  if (v1::ComputeCapacitanceRequest request; packed.UnpackTo(&request))
    return PlanCapacitance(state, request, job.record.target);
  if (v1::SolveRequest request; packed.UnpackTo(&request)) {
    if (job.record.sweep != nullptr) return PlanSweepJob(state, request, &job.record);
    H2BEM_ASSIGN_OR_RETURN(PlannedSweep sweep, PlanSolves(state, request, job.record.target));
    return std::move(sweep.jobs.front());
  }
  return absl::DataLossError("the job's request was lost in a restart");
}

absl::StatusOr<JobPlan> PlanAgain(State& state, const SavedState::Job& job) {
  if (job.record.has_ended()) return JobPlan();
  H2BEM_ASSIGN_OR_RETURN(PlannedJob planned, PlanRequest(state, job));
  // The job's file is written again when it starts, and must keep the request for the next server.
  planned.plan.request = job.request;
  if (planned.plan.target == job.record.target) return std::move(planned.plan);
  return absl::FailedPreconditionError(
      "the server restarted without the job's device: submit it again");
}

}  // namespace

absl::Status Recover(State& state) {
  H2BEM_ASSIGN_OR_RETURN(SavedState saved, state.directory->ReadAll(state.meshes));
  Log(LogLevel::kInfo, "the state directory has {} meshes, {} operators, {} solutions and {} jobs",
      state.meshes.size(), saved.operators.size(), saved.solutions.size(), saved.jobs.size());
  for (OperatorStore::Record& record : saved.operators)
    state.operators.InsertEvicted(std::move(record));
  for (StoredSolution& solution : saved.solutions) {
    const auto kept = std::make_shared<const StoredSolution>(std::move(solution));
    state.solutions.Insert(kept->description.name, kept);
  }
  for (const SavedState::Job& job : saved.jobs)
    state.jobs.Restore(job.record, PlanAgain(state, job));
  return absl::OkStatus();
}

}  // namespace h2bem::server
