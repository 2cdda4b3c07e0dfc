#include "engine/h2/cross_approximation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/testing/each_target.h"

namespace h2bem {
namespace {

constexpr int kRows = 37;
constexpr int kColumns = 48;

// Returns the rank.
template <class Real, class Entry>
size_t ExpectInterpolates(const Entry& entry, double epsilon) {
  std::vector<Real> matrix;
  double largest2 = 0;
  for (int i = 0; i < kRows; ++i) {
    double norm2 = 0;
    for (int j = 0; j < kColumns; ++j) norm2 += std::pow(matrix.emplace_back(entry(i, j)), 2);
    largest2 = std::max(largest2, norm2);
  }
  const auto [pivots, weights] =
      CrossApproximate(matrix.data(), kRows, kColumns, epsilon, Progress());
  for (int i = 0; i < kRows; ++i) {
    double residual2 = 0;
    for (int j = 0; j < kColumns; ++j) {
      double residual = entry(i, j);
      for (size_t k = 0; k < pivots.size(); ++k) {
        residual -= weights[k * kRows + i] * entry(pivots[k], j);
      }
      residual2 += residual * residual;
    }
    EXPECT_LE(residual2, epsilon * epsilon * largest2);
  }
  for (size_t k = 0; k < pivots.size(); ++k) {
    for (size_t l = 0; l < pivots.size(); ++l) {
      EXPECT_EQ(weights[k * kRows + pivots[l]], k == l ? 1 : 0);
    }
  }
  return pivots.size();
}

TEST(CrossApproximationTest, FindsAnExactRank) {
  const auto entry = [](int i, int j) { return std::sin(0.3 * i + 0.2 * j) + 0.01 * i * j; };
  ForEachTarget([&] {
    EXPECT_EQ(ExpectInterpolates<float>(entry, 1e-5), 3);
    EXPECT_EQ(ExpectInterpolates<double>(entry, 1e-12), 3);
  });
}

TEST(CrossApproximationTest, MeetsEpsilonOnASmoothKernel) {
  const auto entry = [](int i, int j) { return 1 / (10.0 + i + j); };
  ForEachTarget([&] {
    EXPECT_LE(ExpectInterpolates<float>(entry, 1e-4), 5);
    EXPECT_LE(ExpectInterpolates<double>(entry, 1e-9), 10);
  });
}

TEST(CrossApproximationTest, AZeroMatrixHasNoPivot) {
  EXPECT_EQ(ExpectInterpolates<float>([](int, int) { return 0.0; }, 1e-4), 0);
}

}  // namespace
}  // namespace h2bem
