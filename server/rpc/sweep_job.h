// A whole sweep as one job, which takes a turn in the queue for each step.

#ifndef SERVER_RPC_SWEEP_JOB_H_
#define SERVER_RPC_SWEEP_JOB_H_

#include "absl/status/statusor.h"
#include "h2bem/v1/problem_service.pb.h"
#include "server/rpc/planned_job.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// Its memory is that of the largest step, with what the sweep holds beside it. `earlier` is null,
// or the job as an earlier server left it.
absl::StatusOr<PlannedJob> PlanSweepJob(State& state, const v1::SolveRequest& request,
                                        const JobSnapshot* earlier = nullptr);

}  // namespace h2bem::server

#endif  // SERVER_RPC_SWEEP_JOB_H_
