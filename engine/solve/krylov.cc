#include "engine/solve/krylov.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/solve/krylov_cycles.h"

namespace h2bem {
namespace {

// One right-hand side. It is scaled by a power of two, so that no square leaves the range.
struct Task {
  Task(const LinearSystem& system, Vector right_side) : b(std::move(right_side)), x(b.size()) {
    double largest = 0;
    for (const Scalar value : b)
      largest = std::max({largest, std::abs(value.real()), std::abs(value.imag())});
    if (largest == 0) return;
    scale = std::exp2(std::ilogb(largest));
    for (Scalar& value : b) value /= scale;
    r = b;
    weights = system.weights_for ? system.weights_for(b) : system.weights;
    norm = WeightedNorm(weights, b);
    residual = 1;
  }

  Vector b, x, r;
  std::vector<double> weights;
  double scale = 1;
  double norm = 1;      // Of b.
  double residual = 0;  // Relative to that.
  int iterations = 0;
  bool has_stalled = false;
};

template <class Cycle>
class Solver {
 public:
  Solver(const LinearSystem& system, const KrylovOptions& options, Progress& progress)
      : system_(system), options_(options), progress_(progress) {}

  absl::Status Solve(std::span<Task> tasks) {
    while (true) {
      std::vector<Task*> open;
      for (Task& task : tasks) {
        if (!task.has_stalled && IsUnfinished(task, task.residual)) open.push_back(&task);
      }
      if (open.empty()) return absl::OkStatus();
      H2BEM_ASSIGN_OR_RETURN(Block corrections, RunCycles(open));
      H2BEM_RETURN_IF_ERROR(Correct(open, std::move(corrections)));
    }
  }

 private:
  bool IsUnfinished(const Task& task, double residual) const {
    return residual > options_.residual && task.iterations < options_.max_iterations;
  }

  int CycleLength(size_t count) const {
    if (system_.method == Method::kCg) return options_.max_iterations;
    constexpr int64_t kShortest = 10;
    const auto step_bytes = static_cast<int64_t>(count * system_.weights.size() * sizeof(Scalar));
    return static_cast<int>(std::min<int64_t>(
        options_.restart, std::max(AvailableMemory() / 2 / step_bytes, kShortest)));
  }

  absl::StatusOr<Block> RunCycles(std::span<Task* const> tasks) {
    std::vector<Cycle> cycles;
    cycles.reserve(tasks.size());
    for (const Task* task : tasks) cycles.emplace_back(task->weights, task->r);
    for (int steps_left = CycleLength(tasks.size()); steps_left > 0; --steps_left) {
      H2BEM_ASSIGN_OR_RETURN(const bool has_moved, Step(tasks, cycles));
      if (!has_moved) break;
    }
    Block corrections;
    for (const Cycle& cycle : cycles) corrections.push_back(cycle.Correction());
    if (Cycle::kCorrectionNeedsPreconditioner) return system_.preconditioner(corrections);
    return corrections;
  }

  absl::StatusOr<bool> Step(std::span<Task* const> tasks, std::vector<Cycle>& cycles) {
    H2BEM_RETURN_IF_ERROR(progress_.status());
    std::vector<size_t> moving;
    Block directions;
    int iteration = 0;
    double worst = 0;
    for (size_t k = 0; k < tasks.size(); ++k) {
      const double estimate = cycles[k].estimate() / tasks[k]->norm;
      iteration = std::max(iteration, tasks[k]->iterations);
      worst = std::max(worst, estimate);
      if (!cycles[k].can_go_on() || !IsUnfinished(*tasks[k], estimate)) continue;
      moving.push_back(k);
      directions.push_back(cycles[k].direction());
    }
    progress_.ReportIteration(iteration, worst,
                              std::clamp(std::log(worst) / std::log(options_.residual), 0.0, 1.0));
    if (moving.empty()) return false;
    H2BEM_ASSIGN_OR_RETURN(const Block z, system_.preconditioner(directions));
    H2BEM_ASSIGN_OR_RETURN(Block products, system_.matrix(z));
    for (size_t i = 0; i < moving.size(); ++i) {
      cycles[moving[i]].Step(z[i], std::move(products[i]));
      ++tasks[moving[i]]->iterations;
    }
    return true;
  }

  absl::Status Correct(std::span<Task* const> tasks, Block x) {
    for (size_t k = 0; k < tasks.size(); ++k) AddScaled(1, tasks[k]->x, x[k]);
    H2BEM_ASSIGN_OR_RETURN(const Block products, system_.matrix(x));
    for (size_t k = 0; k < tasks.size(); ++k) {
      Task& task = *tasks[k];
      Vector r = task.b;
      AddScaled(-1, products[k], r);
      const double residual = WeightedNorm(task.weights, r) / task.norm;
      task.has_stalled = std::isnan(residual) || residual >= task.residual;
      if (task.has_stalled) continue;
      task.residual = residual;
      task.x = std::move(x[k]);
      task.r = std::move(r);
    }
    return absl::OkStatus();
  }

  const LinearSystem& system_;
  const KrylovOptions& options_;
  Progress& progress_;
};

}  // namespace

absl::StatusOr<KrylovResult> SolveLinearSystem(const LinearSystem& system, const Block& b,
                                               const KrylovOptions& options, Progress& progress) {
  KrylovResult result;
  KrylovSummary& summary = result.summary;
  while (result.x.size() < b.size()) {
    std::vector<Task> tasks;
    for (size_t k = result.x.size(); k < b.size() && tasks.size() < kRightSidesAtOnce; ++k) {
      tasks.emplace_back(system, b[k]);
    }
    H2BEM_RETURN_IF_ERROR(system.method == Method::kCg
                              ? Solver<CgCycle>(system, options, progress).Solve(tasks)
                              : Solver<GmresCycle>(system, options, progress).Solve(tasks));
    for (Task& task : tasks) {
      summary.iterations = std::max(summary.iterations, task.iterations);
      summary.residual = std::max(summary.residual, task.residual);
      for (Scalar& value : result.x.emplace_back(std::move(task.x))) value *= task.scale;
    }
  }
  summary.converged = summary.residual <= options.residual;
  return result;
}

}  // namespace h2bem
