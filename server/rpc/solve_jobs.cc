#include "server/rpc/solve_jobs.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/adapt/adapt.h"
#include "engine/base/field_error.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/capacitance.h"
#include "engine/formulations/formulate.h"
#include "engine/problems/regions/conductor_domain.h"
#include "engine/problems/validate.h"
#include "engine/solve/solve_memory.h"
#include "engine/solve/sweep_work.h"
#include "server/rpc/result_memory.h"
#include "server/rpc/solve_operators.h"
#include "server/wire/answer.h"
#include "server/wire/common.h"
#include "server/wire/operator_spec.h"
#include "server/wire/problem.h"
#include "server/wire/sweep.h"

namespace h2bem::server {
namespace {

absl::StatusOr<RequestSetting> ParseSetting(State& state, const std::string& mesh_name,
                                            const v1::SolverOptions& proto, bool is_restored) {
  const SolverOptions options = ParseSolverOptions(proto);
  H2BEM_RETURN_IF_ERROR(options.CheckRanges());
  H2BEM_ASSIGN_OR_RETURN(const Device device,
                         ParseDevice("options.device", proto.device(), state.default_device));
  H2BEM_ASSIGN_OR_RETURN(
      const auto mesh,
      state.meshes.Get("problem.mesh", mesh_name,
                       is_restored ? MeshStore::Scope::kWithDeleted : MeshStore::Scope::kListed));
  return RequestSetting{std::make_shared<const StoredBoundary>(mesh), options, device};
}

absl::Status CheckFormulas(const v1::Problem& problem, const Limits& limits) {
  for (const v1::Load& load : problem.loads()) {
    for (const v1::BoundaryData& data : load.data()) {
      H2BEM_RETURN_IF_ERROR(CheckLimit("a formula's length", std::ssize(data.formula()),
                                       limits.max_formula_length, "--max-formula-length"));
    }
  }
  return absl::OkStatus();
}

// A problem at one wavenumber, which is formulated once for its memory and once for its solve. A
// job that waits should not hold the plan's vectors.
struct Formulation {
  std::shared_ptr<const Question> question;
  int64_t least_data_bytes = 0;
};

absl::StatusOr<MemoryNeed::Estimate> EstimateSolve(State& state, const RequestSetting& setting,
                                                   const Formulation& formulation,
                                                   Progress& progress) {
  MemoryNeed::Estimate estimate;
  if (formulation.least_data_bytes > MemoryLimit()) {
    estimate.memory.working_bytes = formulation.least_data_bytes;
    return estimate;
  }
  H2BEM_ASSIGN_OR_RETURN(
      const SystemPlan plan,
      FirstPlan(setting.boundary->boundary, *formulation.question, setting.options, progress));
  H2BEM_ASSIGN_OR_RETURN(estimate.memory, EstimateFirstSolve(*formulation.question, plan,
                                                             MostBytesForOneUse(state), progress));
  for (const PlannedSystem& system : plan.systems) {
    for (const PlannedOperator& each :
         OperatorsOf(system, plan.setting.boundary(), MostBytesForOneUse(state))) {
      if (each.role != OperatorRole::kRightSide && setting.Shares(each.options))
        estimate.operators.push_back(OperatorName(setting.SpecOf(each.options)));
    }
  }
  return estimate;
}

PlannedJob Plan(State& state, const RequestSetting& setting, std::string name, Scalar wavenumber,
                double frequency, const Formulation& formulation) {
  if (name.empty()) name = absl::StrCat(kSolutions, "/", RandomId(), RandomId());
  const CheckedMesh& mesh = setting.mesh()->checked;
  const int64_t triangles = std::ssize(setting.surface().triangles);
  const double tolerance = setting.options.tolerance.value_or(
      std::min(DefaultTolerance(setting.images * triangles, /*radians=*/0),
               setting.options.accuracy.value_or(setting.options.usual_tolerance.value_or(1))));
  constexpr double kBytesOfALoad = 1000;  // This is for each triangle.
  const double generous = 2 * GenerousBytes(triangles, tolerance,
                                            std::abs(wavenumber) * mesh.report.bounds.diameter()) +
                          kBytesOfALoad * setting.loads * triangles;
  // A triangle may bound two regions with three operators each, at a finer tolerance and with
  // shorter waves.
  constexpr double kOfRegions = 10;
  PlannedJob job(
      state, name,
      {setting.is_uniform ? generous : kOfRegions * generous, [=, &state](Progress& progress) {
         return EstimateSolve(state, setting, formulation, progress);
       }});
  const bool has_waves = HasManyWavelengths(mesh.report, triangles, wavenumber);
  const double field_tolerance =
      has_waves && !setting.options.tolerance
          ? DefaultTolerance(setting.boundary->boundary, wavenumber, setting.images)
          : tolerance;
  job.results_bytes = [&state, size = FieldSize{setting.images * triangles,
                                                static_cast<int64_t>(setting.loads), 0,
                                                field_tolerance, has_waves}](int64_t points) {
    return SolutionWithFieldBytes(state, size, points);
  };
  job.finer_bytes = [=, &state](Progress& progress) -> absl::StatusOr<int64_t> {
    H2BEM_ASSIGN_OR_RETURN(
        const SystemPlan plan,
        FirstPlan(setting.boundary->boundary, *formulation.question, setting.options, progress));
    return EstimateFinerBytes(*formulation.question, plan, MostBytesForOneUse(state), progress);
  };
  if (setting.sweep != nullptr) {
    job.spare_bytes = [=, &state](Progress& progress) -> absl::StatusOr<int64_t> {
      H2BEM_ASSIGN_OR_RETURN(
          const SystemPlan plan,
          FirstPlan(setting.boundary->boundary, *formulation.question, setting.options, progress));
      return setting.sweep->operators.EstimateBytes(plan, MostBytesForOneUse(state), progress);
    };
  }
  job.plan.work = [=, &state](Progress& progress) -> absl::StatusOr<JobPlan::Result> {
    H2BEM_ASSIGN_OR_RETURN(Solution solution,
                           SolveQuestion(setting.boundary->boundary, *formulation.question,
                                         setting.options, SourcesFor(state, setting), progress));
    return MakeStoredSolution(name, frequency, std::move(solution), setting.boundary);
  };
  return job;
}

}  // namespace

absl::StatusOr<PlannedSweep> PlanSolves(State& state, const v1::SolveRequest& request,
                                        const std::string& name) {
  H2BEM_RETURN_IF_ERROR(CheckFormulas(request.problem(), state.limits));
  H2BEM_ASSIGN_OR_RETURN(Problem parsed, ParseProblem(request.problem()));
  const auto problem = std::make_shared<const Problem>(std::move(parsed));
  H2BEM_ASSIGN_OR_RETURN(const Sweep sweep, ParseSweep(request, problem->sound_speed));
  H2BEM_ASSIGN_OR_RETURN(RequestSetting setting, ParseSetting(state, request.problem().mesh(),
                                                              request.options(), !name.empty()));
  H2BEM_RETURN_IF_ERROR(Renamed(Validate(*problem, sweep.wavenumbers, setting.boundary->boundary,
                                         setting.options.accuracy.has_value()),
                                "wavenumbers",
                                request.frequencies().empty() ? "wavenumbers" : "frequencies"));
  H2BEM_ASSIGN_OR_RETURN(setting.device, state.machine.Choose("options.device", setting.device));
  // A job of an earlier server may have been one of a sweep.
  setting.is_sweep = sweep.wavenumbers.size() > 1 || request.part_of_sweep() || !name.empty();
  setting.loads = problem->loads.size();
  // Soft screens beside bodies may take the equations of regions too.
  const Boundary& boundary = setting.boundary->boundary;
  setting.is_uniform = problem->is_uniform() && (problem->condition != Condition::kDirichlet ||
                                                 !boundary.has_screens() || !boundary.has_bodies());
  setting.images = ImageCount(problem->surroundings.mirrors.All());
  const int64_t triangles = setting.images * std::ssize(setting.surface().triangles);
  if (request.has_adaptive() && !setting.options.accuracy) {
    setting.options.usual_tolerance =
        std::min(DefaultTolerance(triangles, /*radians=*/0),
                 kStepsOverInterpolation * request.adaptive().tolerance());
  }
  setting.options.has_gpu = setting.device != Device::kCpu;
  if (std::ssize(sweep.wavenumbers) >= kLeastStepsOfABand)
    setting.sweep = MakeSweepWork(setting, problem, sweep.wavenumbers);

  H2BEM_ASSIGN_OR_RETURN(AnswerSpec wanted, ParseAnswer(request.answer(), boundary));
  const auto answer = std::make_shared<const AnswerSpec>(std::move(wanted));
  const std::vector<bool> is_estimated = EstimatedSteps(request);

  PlannedSweep planned;
  planned.steps = sweep;
  planned.sound_speed = problem->sound_speed;
  planned.answer = answer;
  planned.solution_bytes = SolutionBytes(triangles, std::ssize(problem->loads));
  planned.plan_step = [=, &state](const SweepStep& step, const std::string& its_name) mutable {
    setting.options.no_estimate = !step.is_estimated;
    const auto question =
        std::make_shared<const Question>(FieldQuestion{problem, step.wavenumber, answer});
    return Plan(state, setting, its_name, step.wavenumber, step.frequency,
                {question, LeastDataBytes(setting.boundary->boundary, *problem, step.wavenumber)});
  };
  for (size_t step = 0; const Scalar wavenumber : sweep.wavenumbers) {
    planned.jobs.push_back(
        planned.plan_step({wavenumber, sweep.frequencies[step], is_estimated[step]}, name));
    if (std::abs(wavenumber.real()) > std::abs(sweep.wavenumbers[planned.largest].real()))
      planned.largest = step;
    ++step;
  }
  return planned;
}

absl::StatusOr<PlannedJob> PlanCapacitance(State& state,
                                           const v1::ComputeCapacitanceRequest& request,
                                           const std::string& name) {
  H2BEM_ASSIGN_OR_RETURN(RequestSetting setting, ParseSetting(state, request.problem().mesh(),
                                                              request.options(), !name.empty()));
  H2BEM_ASSIGN_OR_RETURN(const CapacitanceProblem problem,
                         ParseCapacitanceProblem(request.problem()));
  H2BEM_ASSIGN_OR_RETURN(const Conductors conductors,
                         Validate(problem, setting.boundary->boundary));
  H2BEM_ASSIGN_OR_RETURN(setting.device, state.machine.Choose("options.device", setting.device));
  setting.options.has_gpu = setting.device != Device::kCpu;
  setting.loads = conductors.column_count();
  setting.is_uniform = IsUniform(setting.boundary->boundary, conductors);
  setting.images = ImageCount(problem.surroundings.mirrors.All());
  const auto question = std::make_shared<const Question>(conductors);
  PlannedJob job = Plan(state, setting, name, 0, 0,
                        {question, LeastDataBytes(setting.boundary->boundary, conductors)});
  job.SetRequest(request);
  return job;
}

v1::SolveRequest StepOf(v1::SolveRequest request, int step) {
  if (!EstimatedSteps(request)[step]) request.mutable_options()->set_no_estimate(true);
  if (!request.frequencies().empty()) {
    request.mutable_frequencies()->SwapElements(0, step);
    request.mutable_frequencies()->Truncate(1);
  } else if (!request.wavenumbers().empty()) {
    request.mutable_wavenumbers()->SwapElements(0, step);
    request.mutable_wavenumbers()->DeleteSubrange(1, request.wavenumbers_size() - 1);
  }
  return request;
}

}  // namespace h2bem::server
