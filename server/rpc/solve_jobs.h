// From requests to the jobs that solve them. Bad input is refused here, and so never waits in the
// queue or starts a GPU.

#ifndef SERVER_RPC_SOLVE_JOBS_H_
#define SERVER_RPC_SOLVE_JOBS_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/adapt/question.h"
#include "h2bem/v1/problem_service.pb.h"
#include "server/rpc/planned_job.h"
#include "server/rpc/state.h"
#include "server/wire/problem.h"

namespace h2bem::server {

struct SweepStep {
  Scalar wavenumber;
  double frequency = 0;
  bool is_estimated = false;
};

struct PlannedSweep {
  using StepPlanner = std::function<PlannedJob(const SweepStep&, const std::string& name)>;

  std::vector<PlannedJob> jobs;  // One for each wavenumber.
  size_t largest = 0;            // The one that needs the most memory.
  // It plans any step between the lowest and the highest, with the setting that `jobs` share.
  StepPlanner plan_step;
  Sweep steps;
  double sound_speed = 0;
  std::shared_ptr<const AnswerSpec> answer;
  double solution_bytes = 0;  // About what one step leaves in the server.
};

// `name` is empty, or for a job of an earlier server that of its one solution. Such a job's mesh
// may have been deleted.
absl::StatusOr<PlannedSweep> PlanSolves(State& state, const v1::SolveRequest& request,
                                        const std::string& name = "");

absl::StatusOr<PlannedJob> PlanCapacitance(State& state,
                                           const v1::ComputeCapacitanceRequest& request,
                                           const std::string& name = "");

// The request for one step of a sweep.
v1::SolveRequest StepOf(v1::SolveRequest request, int step);

}  // namespace h2bem::server

#endif  // SERVER_RPC_SOLVE_JOBS_H_
