#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "engine/base/box.h"
#include "engine/base/padding.h"
#include "engine/base/simd.h"
#include "engine/precond/gaussian_cell.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/precond/gaussian_means.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// The mean of exp(-t² |z|²) over a cloud of differences, with the centre z and this covariance.
// Each lane also tells by its exponent how much is left.
template <class P>
HWY_INLINE P MeanOfGaussian(const Vector3<P>& z, const P* covariance, const P& t2, P& exponent) {
  const P twice = t2 + t2;
  const Vector3<P> first = {P(1) + twice * covariance[0], twice * covariance[3],
                            twice * covariance[5]};
  const Vector3<P> second = {first.y, P(1) + twice * covariance[1], twice * covariance[4]};
  const Vector3<P> third = {first.z, second.z, P(1) + twice * covariance[2]};
  const Vector3<P> cofactors = Cross(second, third);
  const P root = InverseSqrt(Min(Max(Dot(first, cofactors), P(1)), P(1e36)));
  const Vector3<P> solved =
      z.x * cofactors + z.y * Cross(third, first) + z.z * Cross(first, second);
  exponent = Max(t2 * root * root * Dot(z, solved), P(0));
  return root * Exp(-Min(exponent, P(40)));
}

// Lengths are in `unit`, from `origin`. Each node has its t² and its factor.
struct GaussianSum {
  Vec3 origin;
  double unit;
  std::vector<std::pair<double, double>> nodes;
};

constexpr double kRatio = 2.3;

template <class Real>
HWY_FLATTEN std::vector<double> MeansAs(std::span<const GaussianCell> cells,
                                        const GaussianSum& sum) {
  using P = Pack<Real>;
  constexpr double kNegligibleExponent = 20;
  const int64_t size = std::ssize(cells);
  const int64_t stride = PadToLanes(size);
  std::vector<Real> numbers(9 * stride);
  for (int64_t i = 0; i < stride; ++i) {
    const GaussianCell& cell = cells[std::min(i, size - 1)];
    for (int k = 0; k < 9; ++k) {
      numbers[k * stride + i] = static_cast<Real>(
          (k < 6 ? cell.covariance[k] / sum.unit : cell.center[k - 6] - sum.origin[k - 6]) /
          sum.unit);
    }
  }
  std::vector<double> means(size * size);
  for (int64_t i = 0; i < size; ++i) {
    for (int64_t j = 0; j <= i; j += P::kLanes) {
      P pair[9];
      for (int k = 0; k < 9; ++k)
        pair[k] =
            P(numbers[k * stride + i]) + P(k < 6 ? 1 : -1) * P::Load(&numbers[k * stride + j]);
      P total(0);
      P term(0);
      for (const auto& [t2, factor] : sum.nodes) {
        P exponent;
        term = P(factor) * MeanOfGaussian<P>({pair[6], pair[7], pair[8]}, pair, P(t2), exponent);
        total = total + term;
        if (All(P(kNegligibleExponent) < exponent)) break;
      }
      Real totals[P::kLanes];
      Real terms[P::kLanes];
      total.Store(totals);
      term.Store(terms);
      for (int64_t k = j; k <= std::min(i, j + P::kLanes - 1); ++k) {
        means[i * size + k] = means[k * size + i] =
            (totals[k - j] + (k == i ? terms[k - j] / (kRatio - 1) : 0)) * (1 / sum.unit);
      }
    }
  }
  return means;
}

// exp(-λr) / r = 2/√π ∫ exp(-t² r² - λ² / 4t²) dt, by the trapezoidal rule in log t. Each node is a
// positive definite kernel. Beyond the last one, only a cell's own mean is left, and falls as 1/t².
std::vector<double> MeansOnTarget(std::span<const GaussianCell> cells, double decay) {
  Box box;
  double thinnest = Box::kInfinity;
  for (const GaussianCell& cell : cells) {
    const double radius = std::sqrt(cell.covariance[0] + cell.covariance[1] + cell.covariance[2]);
    box.Include(Box{cell.center, cell.center}.Enlarged(radius));
    thinnest = std::min({thinnest, radius, cell.area / (6 * radius)});
  }
  GaussianSum sum = {box.center(), box.diameter(), {}};
  const double last = std::min(std::max(2 / thinnest, 2 * decay) * sum.unit, 1e6);
  double t = 1;
  while (sum.nodes.empty() || t < kRatio * last) {
    // The first node stands for all below it too.
    const double weight = std::log(kRatio) * (sum.nodes.empty() ? kRatio / (kRatio - 1) : 1);
    sum.nodes.emplace_back(t * t, weight * t * std::exp(-std::pow(decay * sum.unit / (2 * t), 2)) *
                                      std::numbers::inv_sqrtpi / (2 * std::numbers::pi));
    t *= kRatio;
  }
  // The determinant of a flat cloud loses digits as t grows.
  constexpr double kLastOfSinglePrecision = 400;
  return last <= kLastOfSinglePrecision ? MeansAs<float>(cells, sum) : MeansAs<double>(cells, sum);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(MeansOnTarget);

std::vector<double> MeansBetweenCells(std::span<const GaussianCell> cells, double decay) {
  return HWY_DYNAMIC_DISPATCH(MeansOnTarget)(cells, decay);
}

}  // namespace h2bem
#endif
