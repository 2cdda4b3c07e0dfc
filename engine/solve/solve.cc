#include "engine/solve/solve.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/h2/matvec/product.h"
#include "engine/solve/residual_weights.h"
#include "engine/solve/solve_memory.h"
#include "engine/solve/sweep_work.h"

namespace h2bem {
namespace {

class SystemSolver {
 public:
  SystemSolver(SystemPlan& plan, size_t index, const OperatorSource& source, Solution& solution,
               Progress& progress)
      : index_(index),
        system_(plan.systems[index]),
        setting_(plan.setting),
        source_(source),
        solution_(solution),
        progress_(progress),
        planned_(OperatorsOf(system_, setting_.boundary(), source.most_bytes_for_one_use)),
        kept_(planned_.size()) {}

  // It uses up the system's right side.
  absl::StatusOr<MultiVector> Run() {
    summary_.bytes = 0;
    H2BEM_ASSIGN_OR_RETURN(const MultiVector b, Evaluate(std::move(system_.right_side)));
    const auto fetch = [this](const AssemblyOptions& options) { return Fetch(options); };
    const LinearEquation& equation = system_.equation;
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator matrix, Realize(equation.matrix, fetch));
    Stopwatch stopwatch;
    const double earlier_setup = summary_.setup_seconds;
    H2BEM_ASSIGN_OR_RETURN(const Preconditioner preconditioner,
                           Realize(equation.preconditioner, fetch, source_.preconditioners,
                                   progress_, SingleLayerOfEquation()));
    summary_.setup_seconds = earlier_setup + stopwatch.Lap();
    summary_.bytes += preconditioner.own_bytes;
    H2BEM_ASSIGN_OR_RETURN(MultiVector x, Iterate({equation.method, matrix, preconditioner.matrix,
                                                   Reciprocals(equation.rows.integrals)},
                                                  b));
    for (int64_t first = 0; system_.take_residuals && first < x.count();
         first += kRightSidesAtOnce) {
      MultiVector product;
      H2BEM_RETURN_IF_ERROR(matrix.Apply(x.Columns(first, kRightSidesAtOnce), product, progress_));
      system_.take_residuals(first, b.Columns(first, kRightSidesAtOnce) - product, solution_);
    }
    return x;
  }

 private:
  size_t IndexOf(const AssemblyOptions& options) const {
    return std::ranges::find(planned_, AsAssembled(options), &PlannedOperator::asked) -
           planned_.begin();
  }

  // The first operator that is planned is the equation's.
  std::optional<AssembledSingleLayer> SingleLayerOfEquation() const {
    if (planned_.empty() || kept_.front() == nullptr) return std::nullopt;
    const AssemblyOptions& options = planned_.front().options;
    if (!IsP0Layer(options) || options.weights != Term::kSingleLayer || options.wavenumber != 0.0 ||
        options.surface)
      return std::nullopt;
    return AssembledSingleLayer{options, kept_.front()};
  }

  void Warn(const AssemblySummary& assembly) {
    for (const std::string& warning : assembly.warnings) setting_.Warn(warning);
  }

  absl::StatusOr<LinearOperator> Fetch(const AssemblyOptions& options, double slack = 1) {
    const size_t index = IndexOf(options);
    const auto as_asked = [&](const std::shared_ptr<const H2Matrix>& matrix) {
      if (options == planned_[index].asked) return H2Operator(matrix, slack);
      return H2Operator(std::make_shared<const H2Matrix>(matrix->Transposed()), slack);
    };
    if (kept_[index]) return as_asked(kept_[index]);
    const OperatorRole role = planned_[index].role;
    Stopwatch stopwatch;
    H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled,
                           source_.sweep != nullptr
                               ? source_.sweep->operators.Assemble(
                                     {setting_, index_, planned_, index}, source_, progress_)
                               : source_.assemble(planned_[index].options, role, progress_));
    summary_.setup_seconds += stopwatch.Lap();
    summary_.bytes += assembled.matrix->bytes();
    if (summary_.device.empty()) summary_.device = assembled.summary.device;
    if (role != OperatorRole::kPreconditioner) Warn(assembled.summary);
    if (role != OperatorRole::kRightSide || options.surface) kept_[index] = assembled.matrix;
    return as_asked(assembled.matrix);
  }

  // The summands take their turns, so that only one of their operators is in memory.
  absl::StatusOr<MultiVector> Evaluate(RightSide right_side) {
    for (const OperatorSum::Summand& summand : right_side.matrix.summands) {
      const auto add = [&](const LinearOperator& term) {
        for (int64_t first = 0; first < right_side.data.count(); first += kRightSidesAtOnce) {
          MultiVector product;
          H2BEM_RETURN_IF_ERROR(
              term.Apply(right_side.data.Columns(first, kRightSidesAtOnce), product, progress_));
          for (int64_t k = 0; k < product.count(); ++k)
            right_side.known.SetColumn(first + k,
                                       right_side.known.Column(first + k) + product.Column(k));
        }
        return absl::OkStatus();
      };
      if (summand.integral) {
        H2BEM_RETURN_IF_ERROR(ForEachSlice(*summand.integral, [&](const LinearOperator& slice) {
          return add(summand.Realize(slice));
        }));
      } else {
        H2BEM_ASSIGN_OR_RETURN(
            const LinearOperator term,
            Realize(summand, [this](const AssemblyOptions& options) { return Fetch(options); }));
        H2BEM_RETURN_IF_ERROR(add(term));
      }
    }
    for (size_t i = 0; i < planned_.size(); ++i) {
      if (planned_[i].role == OperatorRole::kRightSide) kept_[i] = nullptr;
    }
    return std::move(right_side.known);
  }

  // The slices add up to the operator. Most operators are one slice.
  absl::Status ForEachSlice(const AssemblyOptions& options,
                            absl::FunctionRef<absl::Status(const LinearOperator&)> use) {
    const PlannedOperator& planned = planned_[IndexOf(options)];
    if (planned.slices == 1) {
      H2BEM_ASSIGN_OR_RETURN(const LinearOperator whole, Fetch(options));
      return use(whole);
    }
    const auto take = [&](std::shared_ptr<const H2Matrix> slice) {
      return use(H2Operator(std::move(slice)));
    };
    Stopwatch stopwatch;
    H2BEM_ASSIGN_OR_RETURN(
        const AssemblySummary assembly,
        source_.assemble_in_slices(planned.options, {planned.slices, take}, progress_));
    summary_.setup_seconds += stopwatch.Lap();
    Warn(assembly);
    return absl::OkStatus();
  }

  absl::StatusOr<MultiVector> Iterate(LinearSystem system, const MultiVector& b) {
    if (setting_.boundary().sheets().size() > 1) {
      system.weights_for = [&](const MultiVector& right_side) {
        return ResidualWeights(setting_.boundary(), system_.equation.rows, right_side);
      };
    }
    if (std::ranges::any_of(kept_, [](const auto& kept) { return kept && kept->multipoles(); })) {
      system.tolerance = setting_.tolerance();
      system.relaxed = [this](double slack) {
        return Realize(system_.equation.matrix,
                       [&](const AssemblyOptions& options) { return Fetch(options, slack); });
      };
    }
    system.guess = system_.guess;
    MultiVector guesses;
    if (source_.sweep != nullptr && !system.guess) {
      H2BEM_ASSIGN_OR_RETURN(
          guesses, source_.sweep->guesses[index_].Guess(setting_.wavenumber(), system, b,
                                                        summary_.target_residual, progress_));
    }
    if (guesses.count() > 0) {
      system.guess = [&](int64_t load) { return guesses.Column(load); };
      system.improves_guess = false;
    }
    summary_.method = system.method;
    summary_.unknowns = std::ssize(system.weights) - std::ranges::count(system.weights, 0);
    H2BEM_ASSIGN_OR_RETURN(
        KrylovResult result,
        SolveLinearSystem(system, b, {summary_.target_residual, setting_.max_iterations()},
                          progress_));
    KrylovSummary& worst = summary_.krylov;
    worst = {worst.converged && result.summary.converged,
             std::max(worst.iterations, result.summary.iterations),
             std::max(worst.residual, result.summary.residual)};
    if (source_.sweep != nullptr)
      source_.sweep->guesses[index_].Remember(setting_.wavenumber(), result.x,
                                              result.summary.iterations);
    return std::move(result.x);
  }

  size_t index_;
  PlannedSystem& system_;
  SolveSetting& setting_;
  const OperatorSource& source_;
  Solution& solution_;
  SolveSummary& summary_ = solution_.summary;
  Progress& progress_;
  std::vector<PlannedOperator> planned_;
  std::vector<std::shared_ptr<const H2Matrix>> kept_;  // It has an entry for each of those.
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

  summary.target_residual = setting.target_residual();

  std::unique_lock<std::mutex> lock;
  if (source.sweep != nullptr) lock = std::unique_lock(source.sweep->mutex);
  for (size_t index = 0; PlannedSystem& system : plan.systems) {
    H2BEM_ASSIGN_OR_RETURN(MultiVector x,
                           SystemSolver(plan, index++, source, solution, progress).Run());
    if (system.add_given) system.add_given(x);
    H2BEM_RETURN_IF_ERROR(system.recover(std::move(x), solution, progress));
  }
  if (source.sweep != nullptr) source.sweep->operators.Finish(setting.wavenumber());
  if (plan.finish) H2BEM_RETURN_IF_ERROR(plan.finish(solution, progress));

  solution.is_complex |= setting.has_waves();
  for (SurfaceArray& array : solution.arrays) {
    if (array.space == SpaceKind::kP0)
      array.values = setting.boundary().OnSourceTriangles(std::move(array.values));
    solution.is_complex |= array.values.is_complex();
  }
  for (const std::string& warning : summary.warnings) plan.setting.Warn(warning);
  summary.warnings = setting.warnings();
  summary.solve_seconds = plan.setting.stopwatch().Lap() - summary.setup_seconds;
  return solution;
}

}  // namespace h2bem
