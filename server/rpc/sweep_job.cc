#include "server/rpc/sweep_job.h"

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "server/rpc/result_memory.h"
#include "server/rpc/solve_jobs.h"
#include "server/rpc/sweep_steps.h"
#include "server/wire/common.h"
#include "server/wire/sweep.h"

namespace h2bem::server {
namespace {

// Only the queue's thread uses it once the job is submitted.
class SweepRun {
 public:
  SweepRun(State& state, const std::string& target, SweepDescription description,
           std::unique_ptr<SweepSteps> steps, PlannedSweep::StepPlanner plan_step)
      : state_(state),
        id_(target.substr(target.find('/'))),
        description_(std::move(description)),
        steps_(std::move(steps)),
        plan_step_(std::move(plan_step)) {}

  // Without this call, the first turn only catches up with the steps of an earlier server.
  void PlanNext() {
    step_.reset();
    if (const std::optional<SweepStep> next = steps_->Next())
      step_ = plan_step_(*next, SolutionName(description_.solutions.size())).plan;
  }

  absl::StatusOr<std::optional<int64_t>> Admit(Progress& progress) const {
    return step_ ? step_->admit(progress) : std::optional<int64_t>(0);
  }

  absl::StatusOr<JobPlan::Result> TakeTurn(Progress& progress) {
    SweepTurn turn;
    if (step_) {
      H2BEM_ASSIGN_OR_RETURN(JobPlan::Result result, step_->work(progress));
      const StoredSolution& solved =
          turn.solution.emplace(std::get<StoredSolution>(std::move(result)));
      H2BEM_RETURN_IF_ERROR(steps_->Note(&solved, progress));
      description_.solutions.push_back(solved.description.name);
    } else {
      H2BEM_RETURN_IF_ERROR(CatchUp(progress));
    }
    PlanNext();
    turn.is_last = !step_;
    if (turn.is_last) description_.interpolation = steps_->Interpolation();
    turn.sweep = std::make_shared<const SweepDescription>(description_);
    return turn;
  }

 private:
  std::string SolutionName(size_t step) const {
    return absl::StrCat(kSolutions, id_, "-", absl::Dec(step, absl::kZeroPad3));
  }

  // A server may have died between a solution's file and the job's, so more may exist than are
  // listed.
  absl::Status CatchUp(Progress& progress) {
    for (size_t step = 0;; ++step) {
      const auto solved = state_.solutions.Find(SolutionName(step));
      if (step == description_.solutions.size()) {
        if (solved == nullptr) return absl::OkStatus();
        description_.solutions.push_back(solved->description.name);
      }
      H2BEM_RETURN_IF_ERROR(steps_->Note(solved.get(), progress));
    }
  }

  State& state_;
  std::string id_;  // It begins with the slash.
  SweepDescription description_;
  std::unique_ptr<SweepSteps> steps_;
  PlannedSweep::StepPlanner plan_step_;
  std::optional<JobPlan> step_;
};

SweepDescription UnstartedSweep(const v1::SolveRequest& request, size_t step_count) {
  SweepDescription description;
  description.step_count = static_cast<int32_t>(step_count);
  description.is_adaptive = request.has_adaptive();
  description.frequencies.assign(request.frequencies().begin(), request.frequencies().end());
  for (const v1::Complex& wavenumber : request.wavenumbers())
    description.wavenumbers.push_back(ParseComplex(wavenumber));
  return description;
}

// The sketches, and three copies of a fit's matrix.
double SamplerBytes(size_t steps) {
  const auto count = static_cast<double>(steps);
  return sizeof(Scalar) * count * (512 + 3 * (count + 1024));
}

void AddHeldBytes(double bytes, PlannedJob& job) {
  job.need->generous_bytes += bytes;
  job.need->estimator = [bytes, of_step = std::move(job.need->estimator)](Progress& progress) {
    absl::StatusOr<MemoryNeed::Estimate> estimate = of_step(progress);
    if (estimate.ok()) estimate->memory.working_bytes += std::llround(bytes);
    return estimate;
  };
  job.results_bytes = [bytes, of_step = std::move(job.results_bytes)](int64_t points) {
    return bytes + of_step(points);
  };
}

}  // namespace

absl::StatusOr<PlannedJob> PlanSweepJob(State& state, const v1::SolveRequest& request,
                                        const JobSnapshot* earlier) {
  const std::string old_name = earlier == nullptr ? "" : earlier->target;
  PlannedSweep planned;
  std::unique_ptr<SweepSteps> steps;
  size_t step_count = 0;
  double held_bytes = 0;
  if (request.has_adaptive()) {
    H2BEM_ASSIGN_OR_RETURN(const SamplerOptions options, ParseAdaptive(request));
    H2BEM_ASSIGN_OR_RETURN(planned, PlanSolves(state, StandInFor(request, options), old_name));
    steps = AdaptiveSteps(request, planned, options, FieldPieceBytes(state));
    step_count = options.most_samples;
    held_bytes = SamplerBytes(step_count);
  } else {
    H2BEM_ASSIGN_OR_RETURN(planned, PlanSolves(state, request, old_name));
    steps = ListedSteps(request, planned);
    step_count = planned.jobs.size();
  }
  // An attached client can take each solution away as it comes.
  if (request.detached())
    held_bytes += static_cast<double>(step_count - 1) * planned.solution_bytes;

  PlannedJob job = std::move(planned.jobs[planned.largest]);
  AddHeldBytes(held_bytes, job);
  JobPlan& plan = job.plan;
  plan.target = earlier == nullptr ? absl::StrCat(kSweeps, "/", RandomId(), RandomId()) : old_name;
  plan.sweep = earlier == nullptr
                   ? std::make_shared<const SweepDescription>(UnstartedSweep(request, step_count))
                   : earlier->sweep;
  const auto run = std::make_shared<SweepRun>(state, plan.target, *plan.sweep, std::move(steps),
                                              std::move(planned.plan_step));
  if (earlier == nullptr) run->PlanNext();
  plan.admit = [run](Progress& progress) { return run->Admit(progress); };
  plan.work = [run](Progress& progress) { return run->TakeTurn(progress); };
  return job;
}

}  // namespace h2bem::server
