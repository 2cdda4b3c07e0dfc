#include <gmock/gmock.h>

#include <cmath>

#include "engine/linalg/krylov.h"

namespace h2bem {
namespace {

constexpr int kSize = 60;

// The matrix is tridiagonal, with -1 below the diagonal.
LinearSystem Chain(Method method, Scalar diagonal, Scalar above) {
  const auto product = [=](const MultiVector& x, MultiVector& y) {
    for (int64_t k = 0; k < x.count(); ++k) {
      for (int i = 0; i < kSize; ++i) {
        y.Set(i, k,
              diagonal * x(i, k) - (i > 0 ? x(i - 1, k) : 0) +
                  (i + 1 < kSize ? above * x(i + 1, k) : 0));
      }
    }
  };
  std::vector<double> weights(kSize);
  for (int i = 0; i < kSize; ++i) weights[i] = 1 + i % 3;
  const SparseOperator matrix({kSize, kSize, diagonal.imag() != 0}, product);
  return {method, matrix, Diagonal(weights), weights};
}

MultiVector Rough(int count, Scalar factor) {
  MultiVector x(kSize, count);
  for (int i = 0; i < count * kSize; ++i)
    x.Set(i % kSize, i / kSize, factor * std::sin(i * i + 1.0));
  return x;
}

MultiVector Times(const LinearOperator& matrix, const MultiVector& x) {
  MultiVector y;
  EXPECT_TRUE(matrix.Apply(x, y, Progress()).ok());
  return y;
}

KrylovResult Solved(const LinearSystem& system, const MultiVector& b,
                    const KrylovOptions& options) {
  Progress progress;
  return SolveLinearSystem(system, b, options, progress).value();
}

TEST(KrylovTest, FindsKnownSolutionsOfManyRightSidesAtAnyScale) {
  for (const LinearSystem& system :
       {Chain(Method::kCg, 2.5, -1), Chain(Method::kGmres, {2.5, 1}, {0, 0.5})}) {
    for (const Scalar scale : {Scalar(1), Scalar(1e-200, 1e-200), Scalar(0, 1e200)}) {
      MultiVector x = Rough(20, scale);
      x.SetColumn(3, MultiVector(kSize, 1));
      const KrylovResult result =
          Solved(system, Times(system.matrix, x), {.residual = 1e-12, .restart = 7});
      EXPECT_TRUE(result.summary.converged);
      const MultiVector error = result.x - x;
      for (int i = 0; i < 20 * kSize; ++i)
        ASSERT_LE(std::abs(error(i % kSize, i / kSize)), 1e-10 * std::abs(scale));
    }
  }
}

// Six eigenvalues lie near 0, on both sides of it. Plain restarts never get past them.
TEST(KrylovTest, GmresKeepsTheSmallEigenvaluesAcrossRestarts) {
  std::vector<Scalar> eigenvalues;
  eigenvalues.reserve(kSize);
  for (int i = 0; i < kSize; ++i)
    eigenvalues.push_back(i < 6 ? 1e-3 * (i - 2.5) : Scalar(1 + 0.05 * i, std::sin(i)));
  const std::vector<double> ones(kSize, 1);
  const LinearSystem system = {Method::kGmres, Diagonal(eigenvalues), Diagonal(ones), ones};
  const KrylovResult result = Solved(system, Rough(2, 1), {.residual = 1e-9, .restart = 24});
  EXPECT_TRUE(result.summary.converged);
  EXPECT_GT(result.summary.iterations, 48);
  EXPECT_LT(result.summary.iterations, 200);
}

TEST(KrylovTest, ImprovesAGoodGuessAndDropsABadOne) {
  for (LinearSystem system :
       {Chain(Method::kCg, 2.5, -1), Chain(Method::kGmres, {2.5, 1}, {0, 0.5})}) {
    MultiVector x = Rough(20, 1e-5);
    x.SetColumn(3, MultiVector(kSize, 1));
    const MultiVector b = Times(system.matrix, x);
    const KrylovSummary cold = Solved(system, b, {.residual = 1e-6}).summary;
    system.guess = [&](int64_t column) { return (1 + 5e-7) * x.Column(column); };
    const KrylovSummary warm = Solved(system, b, {.residual = 1e-6}).summary;
    EXPECT_LT(warm.iterations, cold.iterations / 2);
    EXPECT_LT(warm.residual, 5e-8);
    system.guess = [&](int64_t column) { return 1e3 * x.Column(column); };
    EXPECT_EQ(Solved(system, b, {.residual = 1e-6}).summary.iterations, cold.iterations);
  }
}

TEST(KrylovTest, IsComplexOnlyIfTheMatrixOrTheRightSideIs) {
  for (const Method method : {Method::kCg, Method::kGmres}) {
    EXPECT_FALSE(Solved(Chain(method, 3, -1), Rough(2, 1), {}).x.is_complex());
    EXPECT_TRUE(Solved(Chain(method, 3, -1), Rough(2, {1, 1}), {}).x.is_complex());
  }
  const KrylovResult result = Solved(Chain(Method::kGmres, {3, 1}, -1), Rough(2, 1), {});
  EXPECT_TRUE(result.x.is_complex());
  EXPECT_TRUE(result.summary.converged);
}

TEST(KrylovTest, GivesItsBestIterateAndItsTrueResidualIfItDoesNotConverge) {
  for (const Method method : {Method::kCg, Method::kGmres}) {
    const LinearSystem system = Chain(method, 2.01, -1);
    const MultiVector b = Rough(1, 1);
    double previous = 1;
    for (int steps = 2; steps < 20; ++steps) {
      const KrylovResult result = Solved(system, b, {.max_iterations = steps});
      EXPECT_FALSE(result.summary.converged);
      EXPECT_EQ(result.summary.iterations, steps);
      EXPECT_NEAR(result.summary.residual,
                  WeightedNorm(system.weights, Times(system.matrix, result.x) - b) /
                      WeightedNorm(system.weights, b),
                  1e-13);
      EXPECT_LE(result.summary.residual, previous);
      previous = result.summary.residual;
    }
    EXPECT_LT(previous, 0.2);
  }
}

TEST(KrylovTest, DoesNotTrustItsOwnEstimate) {
  LinearSystem system = Chain(Method::kCg, 3, -1);
  const SparseOperator rounding({kSize, kSize}, [](const MultiVector& x, MultiVector& y) {
    for (int i = 0; i < kSize; ++i) y.Set(i, 0, static_cast<float>(x(i, 0).real()));
  });
  system.matrix = rounding * system.matrix;
  const KrylovResult result = Solved(system, Rough(1, 1), {.residual = 1e-12});
  EXPECT_FALSE(result.summary.converged);
  EXPECT_GT(result.summary.residual, 1e-9);
  EXPECT_LT(result.summary.residual, 1e-6);
}

// It counts the products of the exact matrix. The relaxed one errs by `excess` times what it may.
LinearSystem Relaxing(double excess, int& exact_products) {
  LinearSystem system = Chain(Method::kCg, 30, -1);
  system.preconditioner = Diagonal(std::vector<double>(kSize, 1));
  const LinearOperator matrix = system.matrix;
  system.matrix = {matrix.shape(), [matrix, &exact_products](const MultiVector& x, MultiVector& y,
                                                             const Progress& progress) {
                     ++exact_products;
                     return matrix.Apply(x, y, progress);
                   }};
  system.tolerance = 1e-6;
  system.relaxed = [=](double slack) { return (1 + excess * slack * 1e-6) * matrix; };
  return system;
}

double TrueResidual(const LinearSystem& system, const MultiVector& b, const MultiVector& x) {
  return WeightedNorm(system.weights, b - Times(system.matrix, x)) /
         WeightedNorm(system.weights, b);
}

TEST(KrylovTest, RelaxedProductsOfCgNeverCostTheTarget) {
  int fewest = 100;
  for (int i = 0; i < 40; ++i) {
    const double target = 1e-4 * std::pow(0.85, i);
    int exact_products = 0;
    const LinearSystem system = Relaxing(1, exact_products);
    const KrylovResult result = Solved(system, Rough(1, 1), {.residual = target});
    EXPECT_LT(exact_products, result.summary.iterations);
    fewest = std::min(fewest, exact_products);
    EXPECT_TRUE(result.summary.converged);
    EXPECT_LE(TrueResidual(system, Rough(1, 1), result.x), target);
  }
  EXPECT_EQ(fewest, 0);
}

TEST(KrylovTest, MendsWhatRelaxedProductsSpoilIfItComputesTheResidual) {
  int exact_products = 0;
  const LinearSystem system = Relaxing(100, exact_products);
  const KrylovResult result = Solved(system, Rough(1, 1), {.residual = 1e-9});
  EXPECT_TRUE(result.summary.converged);
  EXPECT_NEAR(TrueResidual(system, Rough(1, 1), result.x) / result.summary.residual, 1, 1e-4);
}

TEST(KrylovTest, StopsOnASingularMatrix) {
  for (const Method method : {Method::kCg, Method::kGmres}) {
    LinearSystem system = Chain(method, 1, 1);
    system.matrix = Diagonal(std::vector<double>(kSize));
    const KrylovResult result = Solved(system, Rough(1, 1), {});
    EXPECT_EQ(result.summary.residual, 1);
    EXPECT_TRUE(result.x.IsZero());
  }
}

TEST(KrylovTest, ReportsItsResidualAndCanBeCancelled) {
  Progress progress;
  LinearSystem system = Chain(Method::kGmres, 3, -1);
  system.preconditioner = SparseOperator({kSize, kSize}, [&](const MultiVector& r, MultiVector& z) {
    if (progress.Read().iteration == 4) progress.Cancel();
    z += r;
  });
  EXPECT_TRUE(absl::IsCancelled(SolveLinearSystem(system, Rough(1, 1), {}, progress).status()));
  EXPECT_EQ(progress.Read().phase, Phase::kIterations);
  EXPECT_THAT(progress.Read().residual, testing::AllOf(testing::Gt(1e-4), testing::Lt(0.2)));
}

}  // namespace
}  // namespace h2bem
