#include "engine/solve/solve.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/h2/matvec/product.h"
#include "engine/solve/residual_weights.h"
#include "engine/solve/solve_memory.h"

namespace h2bem {
namespace {

class SystemSolver {
 public:
  SystemSolver(SystemPlan& plan, const OperatorSource& source, SolveSummary& summary,
               Progress& progress)
      : plan_(plan),
        source_(source),
        summary_(summary),
        progress_(progress),
        planned_(OperatorsOf(plan, source.most_bytes_for_one_use)),
        kept_(planned_.size()) {}

  // It uses up the plan's right side.
  absl::StatusOr<MultiVector> Run() {
    H2BEM_ASSIGN_OR_RETURN(const MultiVector b, Evaluate(std::move(plan_.right_side)));
    const auto fetch = [this](const AssemblyOptions& options) { return Fetch(options); };
    const LinearEquation& equation = plan_.equation;
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator matrix, Realize(equation.matrix, fetch));
    Stopwatch stopwatch;
    const double earlier_setup = summary_.setup_seconds;
    H2BEM_ASSIGN_OR_RETURN(
        const Preconditioner preconditioner,
        Realize(equation.preconditioner, fetch, source_.preconditioners, progress_));
    summary_.setup_seconds = earlier_setup + stopwatch.Lap();
    summary_.bytes += preconditioner.own_bytes;
    return Iterate(
        {equation.method, matrix, preconditioner.matrix, Reciprocals(equation.rows.integrals)}, b);
  }

 private:
  size_t IndexOf(const AssemblyOptions& options) const {
    return std::ranges::find(planned_, options, &PlannedOperator::options) - planned_.begin();
  }

  void Warn(const AssemblySummary& assembly) {
    for (const std::string& warning : assembly.warnings) plan_.setting.Warn(warning);
  }

  absl::StatusOr<LinearOperator> Fetch(const AssemblyOptions& options) {
    const size_t index = IndexOf(options);
    if (kept_[index]) return *kept_[index];
    const OperatorRole role = planned_[index].role;
    Stopwatch stopwatch;
    H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled,
                           source_.assemble(options, role, progress_));
    summary_.setup_seconds += stopwatch.Lap();
    summary_.bytes += assembled.matrix->bytes();
    if (summary_.device.empty()) summary_.device = assembled.summary.device;
    if (role != OperatorRole::kPreconditioner) Warn(assembled.summary);
    LinearOperator matrix = H2Operator(assembled.matrix);
    if (role != OperatorRole::kRightSide) kept_[index] = matrix;
    return matrix;
  }

  // The summands take their turns, so that only one of their operators is in memory.
  absl::StatusOr<MultiVector> Evaluate(RightSide right_side) {
    for (const OperatorSum::Summand& summand : right_side.matrix.summands) {
      const auto add = [&](const std::optional<LinearOperator>& integral) {
        MultiVector product;
        H2BEM_RETURN_IF_ERROR(summand.Realize(integral).Apply(right_side.data, product, progress_));
        right_side.known += product;
        return absl::OkStatus();
      };
      H2BEM_RETURN_IF_ERROR(summand.integral ? ForEachSlice(*summand.integral, add) : add({}));
    }
    return std::move(right_side.known);
  }

  // The slices add up to the operator. Most operators are one slice.
  absl::Status ForEachSlice(const AssemblyOptions& options,
                            absl::FunctionRef<absl::Status(const LinearOperator&)> use) {
    const int slices = planned_[IndexOf(options)].slices;
    if (slices == 1) {
      H2BEM_ASSIGN_OR_RETURN(const LinearOperator whole, Fetch(options));
      return use(whole);
    }
    const auto take = [&](std::shared_ptr<const H2Matrix> slice) {
      return use(H2Operator(std::move(slice)));
    };
    Stopwatch stopwatch;
    H2BEM_ASSIGN_OR_RETURN(const AssemblySummary assembly,
                           source_.assemble_in_slices(options, {slices, take}, progress_));
    summary_.setup_seconds += stopwatch.Lap();
    Warn(assembly);
    return absl::OkStatus();
  }

  absl::StatusOr<MultiVector> Iterate(LinearSystem system, const MultiVector& b) {
    const SolveSetting& setting = plan_.setting;
    if (setting.boundary().sheets().size() > 1) {
      system.weights_for = [&](const MultiVector& right_side) {
        return ResidualWeights(setting.boundary(), plan_.equation.rows, right_side);
      };
    }
    summary_.method = system.method;
    summary_.unknowns = std::ssize(system.weights) - std::ranges::count(system.weights, 0);
    summary_.target_residual = setting.options().residual.value_or(setting.tolerance());
    H2BEM_ASSIGN_OR_RETURN(
        KrylovResult result,
        SolveLinearSystem(system, b, {summary_.target_residual, setting.options().max_iterations},
                          progress_));
    summary_.krylov = result.summary;
    return std::move(result.x);
  }

  SystemPlan& plan_;
  const OperatorSource& source_;
  SolveSummary& summary_;
  Progress& progress_;
  std::vector<PlannedOperator> planned_;
  std::vector<std::optional<LinearOperator>> kept_;  // It has an entry for each of those.
};

}  // namespace

absl::StatusOr<Solution> Solve(SystemPlan plan, const OperatorSource& source, Progress& progress) {
  const SolveSetting& setting = plan.setting;
  Solution solution;
  solution.wavenumber = setting.wavenumber();
  solution.is_exterior = setting.is_exterior();
  solution.constants.resize(plan.incident.size());
  solution.incident = std::move(plan.incident);
  SolveSummary& summary = solution.summary;
  summary.formulation = plan.formulation;
  summary.tolerance = setting.tolerance();

  H2BEM_ASSIGN_OR_RETURN(MultiVector x, SystemSolver(plan, source, summary, progress).Run());
  H2BEM_RETURN_IF_ERROR(plan.recover(std::move(x), solution, progress));
  solution.is_complex = setting.has_waves();
  for (SurfaceArray& array : solution.arrays) {
    if (array.space == SpaceKind::kP0)
      array.values = setting.boundary().OnSourceTriangles(std::move(array.values));
    solution.is_complex |= array.values.is_complex();
  }
  summary.warnings = setting.warnings();
  summary.solve_seconds = plan.setting.stopwatch().Lap() - summary.setup_seconds;
  return solution;
}

}  // namespace h2bem
