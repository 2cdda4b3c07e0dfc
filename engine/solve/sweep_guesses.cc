#include "engine/solve/sweep_guesses.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>

#include "engine/base/status_macros.h"
#include "engine/linalg/least_squares.h"

namespace h2bem {
namespace {

constexpr int64_t kMostSolutions = 24;
constexpr int64_t kMostSolutionBytes = int64_t{256} << 20;
constexpr int64_t kMostOrder = 16;
// A recurrence is fitted to so many rows of so many steps.
constexpr int64_t kFittedRows = 400;
constexpr int64_t kFittedSteps = 4;
// A solution is worth a product for each so many steps of an iteration.
constexpr int kIterationsForASolution = 3;
// Beyond so many steps, the better guess repays its products.
constexpr int kLongIteration = 24;

struct KnownStep {
  Scalar wavenumber;
  std::shared_ptr<const MultiVector> x;
};

int64_t SolutionsKept(int64_t solution_bytes) {
  return std::min(kMostSolutions, kMostSolutionBytes / std::max<int64_t>(solution_bytes, 1));
}

// The number of the latest steps that lead to this one with gaps of one ratio.
int64_t EvenSteps(Scalar wavenumber, std::span<const KnownStep> known) {
  // The same gaps are as alike as this after the rounding of a user's list.
  constexpr double kSlack = 0.02;
  const auto gap = [&](size_t i) {
    return (i == 0 ? wavenumber : known[i - 1].wavenumber) - known[i].wavenumber;
  };
  size_t count = std::min<size_t>(known.size(), 2);
  while (count < known.size() && std::abs(gap(count) * gap(0) - gap(count - 1) * gap(1)) <
                                     kSlack * std::abs(gap(count) * gap(0))) {
    ++count;
  }
  return static_cast<int64_t>(count);
}

MultiVector Combine(std::span<const KnownStep> known, std::span<const Scalar> coefficients,
                    int64_t load) {
  MultiVector sum(known.front().x->rows(), 1);
  for (size_t j = 0; j < coefficients.size(); ++j)
    sum.AddScaled(coefficients[j], known[j].x->Column(load));
  return sum;
}

MultiVector ByRecurrence(std::span<const KnownStep> known, int64_t load, double residual) {
  const int64_t order = std::min(kMostOrder, std::ssize(known) - 1);
  const int64_t fitted = std::min(kFittedSteps, std::ssize(known) - order);
  const int64_t size = known.front().x->rows();
  const int64_t rows = std::min(size, kFittedRows);
  MultiVector earlier(fitted * rows, order, /*is_complex=*/true);
  MultiVector later(fitted * rows, 1, /*is_complex=*/true);
  double squares = 0;
  for (int64_t i = 0; i < fitted * rows; ++i) {
    const int64_t row = i % rows * size / rows;
    later.Set(i, 0, (*known[i / rows].x)(row, load));
    squares += std::norm(later(i, 0));
    for (int64_t j = 0; j < order; ++j) earlier.Set(i, j, (*known[i / rows + 1 + j].x)(row, load));
  }
  // Each solution's residual comes back with its coefficient.
  const std::vector<double> noises(order, residual * std::sqrt(squares));
  return Combine(known, FitColumns(earlier, later, noises).coefficients, load);
}

absl::StatusOr<MultiVector> ByLeastResidual(std::span<const KnownStep> known, int64_t load,
                                            const LinearSystem& system, const MultiVector& b,
                                            const Progress& progress) {
  MultiVector solutions(b.rows(), std::ssize(known));
  for (int64_t j = 0; j < solutions.count(); ++j) solutions.SetColumn(j, known[j].x->Column(load));
  MultiVector products;
  H2BEM_RETURN_IF_ERROR(system.matrix.Apply(solutions, products, progress));
  std::vector<double> roots = system.weights;
  for (double& root : roots) root = std::sqrt(root);
  // This keeps the coefficients from magnifying the rounding of the products.
  constexpr double kRounding = 1e-7;
  std::vector<double> noises(known.size());
  for (int64_t j = 0; j < solutions.count(); ++j)
    noises[j] = kRounding * WeightedNorm(system.weights, products.Column(j));
  return Combine(
      known,
      FitColumns(ScaleRows(roots, std::move(products)), ScaleRows(roots, b.Column(load)), noises)
          .coefficients,
      load);
}

}  // namespace

absl::StatusOr<MultiVector> SweepGuesses::Guess(Scalar wavenumber, const LinearSystem& system,
                                                const MultiVector& b, double residual,
                                                const Progress& progress) const {
  std::vector<KnownStep> known;
  for (const Step& step : steps_) {
    std::shared_ptr<const MultiVector> x = step.x.Get();
    if (x == nullptr || x->rows() != b.rows() || x->count() != b.count()) break;
    known.push_back({step.wavenumber, std::move(x)});
  }
  const int64_t even = EvenSteps(wavenumber, known);
  const bool is_long = last_iterations_ > kLongIteration;
  const bool has_recurrence = even >= 3 && !is_long;
  if (has_recurrence) {
    known.resize(even);
  } else {
    std::ranges::stable_sort(
        known, {}, [&](const KnownStep& step) { return std::abs(step.wavenumber - wavenumber); });
    known.resize(std::min<size_t>(known.size(), most_iterations_ / kIterationsForASolution));
  }
  if (known.empty() || !system.matrix.shape().is_complex) return MultiVector();
  MultiVector guesses(b.rows(), b.count(), /*is_complex=*/true);
  for (int64_t load = 0; load < b.count(); ++load) {
    H2BEM_ASSIGN_OR_RETURN(const MultiVector guess,
                           has_recurrence ? ByRecurrence(known, load, residual)
                                          : ByLeastResidual(known, load, system, b, progress));
    guesses.SetColumn(load, guess);
  }
  return guesses;
}

void SweepGuesses::Remember(Scalar wavenumber, const MultiVector& x, int iterations) {
  last_iterations_ = iterations;
  most_iterations_ = std::max(most_iterations_, iterations);
  const auto kept = static_cast<size_t>(SolutionsKept(x.bytes()));
  if (kept > 0)
    steps_.push_front({wavenumber, {std::make_shared<const MultiVector>(x), x.bytes()}});
  while (steps_.size() > kept) steps_.pop_back();
}

int64_t SweepGuesses::MostBytes(int64_t solution_bytes) {
  return SolutionsKept(solution_bytes) * solution_bytes;
}

}  // namespace h2bem
