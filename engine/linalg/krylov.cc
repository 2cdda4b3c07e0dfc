#include "engine/linalg/krylov.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/linalg/krylov_cycles.h"

namespace h2bem {
namespace {

// One right-hand side. It is scaled by a power of two, so that no square leaves the range.
struct Task {
  Task(const LinearSystem& system, MultiVector right_side, bool is_complex)
      : b(std::move(right_side)), x(b.rows(), 1, is_complex) {
    if (is_complex) b.MakeComplex();
    double largest = 0;
    for (const double value : b.view().values) largest = std::max(largest, std::abs(value));
    if (largest == 0) return;
    scale = std::exp2(std::ilogb(std::max(largest, std::numeric_limits<double>::min())));
    b *= 1 / scale;
    r = b;
    weights = system.weights_for ? system.weights_for(b) : system.weights;
    // The rows that count may all be 0.
    if (const double size = WeightedNorm(weights, b); size != 0) {
      norm = size;
      residual = 1;
    }
  }

  MultiVector b, x, r;
  std::vector<double> weights;
  double scale = 1;
  double norm = 1;      // The norm of b.
  double residual = 0;  // The norm of r over that of b.
  double target = 1;    // The residual must fall below this, beside the options' target.
  int iterations = 0;
  bool has_stalled = false;
};

template <class Cycle>
class Solver {
 public:
  Solver(const LinearSystem& system, const KrylovOptions& options, Progress& progress)
      : system_(system), options_(options), progress_(progress) {}

  // `first` is the column of the first task.
  absl::Status Solve(std::span<Task> tasks, int64_t first) {
    if (system_.guess) H2BEM_RETURN_IF_ERROR(TryGuesses(tasks, first));
    while (true) {
      std::vector<Task*> open;
      for (Task& task : tasks) {
        if (!task.has_stalled && IsUnfinished(task, task.residual)) open.push_back(&task);
      }
      if (open.empty()) return absl::OkStatus();
      H2BEM_ASSIGN_OR_RETURN(const std::vector<double> estimates, RunCycles(open));
      if (AcceptShortCycles(open, estimates)) return absl::OkStatus();
      H2BEM_RETURN_IF_ERROR(Correct(open));
    }
  }

 private:
  bool IsUnfinished(const Task& task, double residual) const {
    return residual > std::min(options_.residual, task.target) &&
           task.iterations < options_.max_iterations;
  }

  bool Moves(const Task& task, const Cycle& cycle) const {
    return cycle.can_go_on() && IsUnfinished(task, cycle.estimate() / task.norm);
  }

  absl::Status TryGuesses(std::span<Task> tasks, int64_t first) {
    std::vector<Task*> open;
    for (Task& task : tasks) {
      if (task.residual > 0) open.push_back(&task);
    }
    if (open.empty()) return absl::OkStatus();
    z_.Reset(tasks.front().b.rows(), std::ssize(open), tasks.front().b.is_complex());
    for (int64_t k = 0; k < z_.count(); ++k)
      z_.SetColumn(k, 1 / open[k]->scale * system_.guess(first + (open[k] - tasks.data())));
    H2BEM_RETURN_IF_ERROR(Correct(open));
    constexpr double kPartOfGuess = 0.03;
    constexpr double kLeastPartOfTarget = 1e-3;
    for (Task& task : tasks) {
      task.has_stalled = false;
      if (!system_.improves_guess) continue;
      task.target = std::max(kPartOfGuess * task.residual, kLeastPartOfTarget * options_.residual);
    }
    return absl::OkStatus();
  }

  int CycleLength(std::span<Task* const> tasks) const {
    if (system_.method == Method::kCg) return options_.max_iterations;
    constexpr int64_t kShortest = 10;
    const int64_t step_bytes = std::ssize(tasks) * tasks.front()->b.bytes();
    return static_cast<int>(std::min<int64_t>(
        StepsKept(options_, step_bytes), std::max(AvailableMemory() / 2 / step_bytes, kShortest)));
  }

  bool AcceptShortCycles(std::span<Task* const> tasks, std::span<const double> estimates) {
    constexpr int kMostSteps = 12;
    constexpr double kMostGain = 300;
    // A residual near the rounding of A x cannot be believed in any case.
    constexpr double kLeastResidual = 1e-7;
    // This covers products in single precision.
    constexpr double kRoundingOfCg = 1e-6;
    for (size_t k = 0; k < tasks.size(); ++k) {
      const bool gains_little = system_.guess && !system_.improves_guess &&
                                estimates[k] >= tasks[k]->residual / kMostGain;
      const bool has_margin = system_.method == Method::kCg && !system_.guess &&
                              estimates[k] + drift_ + kRoundingOfCg <= options_.residual;
      if (!(gains_little || has_margin) || tasks[k]->iterations > kMostSteps ||
          !(estimates[k] >= kLeastResidual && estimates[k] + drift_ <= options_.residual)) {
        return false;
      }
    }
    for (int64_t k = 0; k < z_.count(); ++k) {
      tasks[k]->x += z_.Column(k);
      tasks[k]->residual = estimates[k];
    }
    return true;
  }

  // Leaves a correction for each task in `z_`, and returns the residuals that they should leave.
  absl::StatusOr<std::vector<double>> RunCycles(std::span<Task* const> tasks) {
    std::vector<Cycle> cycles;
    cycles.reserve(tasks.size());
    drift_ = 0;
    for (const Task* task : tasks) cycles.emplace_back(task->weights, task->r);
    const int length = CycleLength(tasks);
    for (bool goes_on = true; goes_on;) {
      H2BEM_ASSIGN_OR_RETURN(goes_on, Step(tasks, cycles));
      for (size_t k = 0; k < tasks.size() && goes_on; ++k) {
        if (cycles[k].length() >= length && Moves(*tasks[k], cycles[k]))
          goes_on = cycles[k].Shorten();
      }
    }
    MultiVector& corrections = Cycle::kCorrectionNeedsPreconditioner ? directions_ : z_;
    corrections.Reset(tasks.front()->b.rows(), std::ssize(cycles), tasks.front()->b.is_complex());
    std::vector<double> estimates;
    for (int64_t k = 0; k < corrections.count(); ++k) {
      corrections.SetColumn(k, cycles[k].Correction());
      estimates.push_back(cycles[k].estimate() / tasks[k]->norm);
    }
    if (Cycle::kCorrectionNeedsPreconditioner)
      H2BEM_RETURN_IF_ERROR(system_.preconditioner.Apply(directions_, z_, progress_));
    return estimates;
  }

  // The cheapest matrix for a step from this residual.
  absl::StatusOr<LinearOperator> MatrixFor(std::span<Task* const> tasks, double residual) {
    constexpr double kPartOfTarget = 0.1;
    constexpr double kMostError = 5e-3;
    constexpr double kLeastSlack = 2;
    if (!system_.relaxed || system_.method != Method::kCg) return system_.matrix;
    const double target =
        std::min(options_.residual, std::ranges::min(tasks, {}, &Task::target)->target);
    const double error = std::min(kPartOfTarget * target / residual, kMostError);
    if (!(error >= kLeastSlack * system_.tolerance)) return system_.matrix;
    drift_ += error * residual;
    return system_.relaxed(error / system_.tolerance);
  }

  absl::StatusOr<bool> Step(std::span<Task* const> tasks, std::vector<Cycle>& cycles) {
    H2BEM_RETURN_IF_ERROR(progress_.status());
    std::vector<size_t> moving;
    int iteration = 0;
    double worst = 0;
    for (size_t k = 0; k < tasks.size(); ++k) {
      const double estimate = cycles[k].estimate() / tasks[k]->norm;
      iteration = std::max(iteration, tasks[k]->iterations);
      worst = std::max(worst, estimate);
      if (Moves(*tasks[k], cycles[k])) moving.push_back(k);
    }
    progress_.ReportIteration(iteration, worst,
                              std::clamp(std::log(worst) / std::log(options_.residual), 0.0, 1.0));
    if (moving.empty()) return false;
    directions_.Reset(tasks.front()->b.rows(), std::ssize(moving), tasks.front()->b.is_complex());
    for (int64_t i = 0; i < directions_.count(); ++i)
      directions_.SetColumn(i, cycles[moving[i]].direction());
    H2BEM_RETURN_IF_ERROR(system_.preconditioner.Apply(directions_, z_, progress_));
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator matrix, MatrixFor(tasks, worst));
    H2BEM_RETURN_IF_ERROR(matrix.Apply(z_, products_, progress_));
    for (int64_t i = 0; i < directions_.count(); ++i) {
      cycles[moving[i]].Step(z_.Column(i), products_.Column(i));
      ++tasks[moving[i]]->iterations;
    }
    return true;
  }

  absl::Status Correct(std::span<Task* const> tasks) {
    for (int64_t k = 0; k < z_.count(); ++k) z_.SetColumn(k, z_.Column(k) + tasks[k]->x);
    H2BEM_RETURN_IF_ERROR(system_.matrix.Apply(z_, products_, progress_));
    for (int64_t k = 0; k < z_.count(); ++k) {
      Task& task = *tasks[k];
      MultiVector r = task.b - products_.Column(k);
      const double residual = WeightedNorm(task.weights, r) / task.norm;
      task.has_stalled = std::isnan(residual) || residual >= task.residual;
      if (task.has_stalled) continue;
      task.residual = residual;
      task.x = z_.Column(k);
      task.r = std::move(r);
    }
    return absl::OkStatus();
  }

  const LinearSystem& system_;
  const KrylovOptions& options_;
  Progress& progress_;
  // The tasks' columns side by side: z = P · directions, and products = A z.
  MultiVector directions_, z_, products_;
  double drift_ = 0;  // What the cycle's relaxed products may have added to a residual.
};

}  // namespace

int StepsKept(const KrylovOptions& options, int64_t step_bytes) {
  constexpr int64_t kAlwaysKept = 150;
  constexpr int64_t kLittleMemory = int64_t{256} << 20;
  return static_cast<int>(
      std::min<int64_t>(options.restart, std::max(kAlwaysKept, kLittleMemory / step_bytes)));
}

absl::StatusOr<KrylovResult> SolveLinearSystem(const LinearSystem& system, const MultiVector& b,
                                               const KrylovOptions& options, Progress& progress) {
  const bool is_complex = b.is_complex() || system.matrix.shape().is_complex ||
                          system.preconditioner.shape().is_complex;
  KrylovResult result = {MultiVector(b.rows(), b.count(), is_complex), {}};
  KrylovSummary& summary = result.summary;
  for (int64_t done = 0; done < b.count();) {
    std::vector<Task> tasks;
    for (int64_t k = done; k < b.count() && std::ssize(tasks) < kRightSidesAtOnce; ++k) {
      tasks.emplace_back(system, b.Column(k), is_complex);
    }
    H2BEM_RETURN_IF_ERROR(system.method == Method::kCg
                              ? Solver<CgCycle>(system, options, progress).Solve(tasks, done)
                              : Solver<GmresCycle>(system, options, progress).Solve(tasks, done));
    for (Task& task : tasks) {
      summary.iterations = std::max(summary.iterations, task.iterations);
      summary.residual = std::max(summary.residual, task.residual);
      result.x.SetColumn(done++, task.scale * std::move(task.x));
    }
  }
  summary.converged = summary.residual <= options.residual;
  return result;
}

}  // namespace h2bem
