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

// exp(-x) for x from 0 to 40, as (1 + y + ... + y⁴/4!)^-32 with y = x/32. Its error is below 2e-7,
// and it is half as long as Highway's.
template <class P>
HWY_INLINE P FallingExp(const P& x) {
  const P y = P(1.0 / 32) * x;
  // This is the power less 1, which keeps its digits.
  P excess = y * Horner(y, 1.0 / 24, 1.0 / 6, 0.5, 1.0);
  H2BEM_UNROLL
  for (int i = 0; i < 5; ++i) excess = excess * (excess + P(2));
  return P(1) / (P(1) + excess);
}

// A cloud of differences with the centre z and the covariance C. With τ = 2t², the mean of
// exp(-t² |z|²) over it needs det(I + τC) and zᵀ adj(I + τC) z, which are polynomials in τ.
template <class P>
class Differences {
 public:
  HWY_INLINE Differences(const Vector3<P>& z, const P* covariance) {
    const Vector3<P> first = {covariance[0], covariance[3], covariance[5]};
    const Vector3<P> second = {first.y, covariance[1], covariance[4]};
    const Vector3<P> third = {first.z, second.z, covariance[2]};
    const Vector3<P> cofactors[3] = {Cross(second, third), Cross(third, first),
                                     Cross(first, second)};
    // No coefficient is negative, but for rounding.
    determinant_[0] = first.x + second.y + third.z;
    determinant_[1] = Max(cofactors[0].x + cofactors[1].y + cofactors[2].z, P(0));
    determinant_[2] = Max(Dot(first, cofactors[0]), P(0));
    form_[0] = Dot(z, z);
    form_[1] =
        Max(determinant_[0] * form_[0] - Dot(z, z.x * first + z.y * second + z.z * third), P(0));
    form_[2] = Max(Dot(z, z.x * cofactors[0] + z.y * cofactors[1] + z.z * cofactors[2]), P(0));
  }

  HWY_INLINE P MeanOfGaussian(const P& t2) const {
    const P tau = t2 + t2;
    const P determinant =
        P(1) + tau * (determinant_[0] + tau * (determinant_[1] + tau * determinant_[2]));
    const P root = InverseSqrt(Min(determinant, P(1e36)));
    const P exponent = t2 * root * root * (form_[0] + tau * (form_[1] + tau * form_[2]));
    return root * FallingExp(Min(exponent, P(40)));
  }

 private:
  P determinant_[3];
  P form_[3];
};

// Lengths are in `unit`, from `origin`. Each node has its t² and its factor.
struct GaussianSum {
  Vec3 origin;
  double unit;
  std::vector<std::pair<double, double>> nodes;
};

constexpr double kRatio = 2.3;

template <class Real>
HWY_FLATTEN AnyPatchMeans MeansAs(std::span<const GaussianCell> cells, const GaussianSum& sum) {
  using P = Pack<Real>;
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
  const std::vector<std::pair<Real, Real>> nodes(sum.nodes.begin(), sum.nodes.end());
  PatchMeans<Real> means(size);
  for (int64_t i = 0; i < size; ++i) {
    for (int64_t j = 0; j <= i; j += P::kLanes) {
      P pair[9];
      H2BEM_UNROLL
      for (int k = 0; k < 9; ++k)
        pair[k] =
            P(numbers[k * stride + i]) + P(k < 6 ? 1 : -1) * P::Load(&numbers[k * stride + j]);
      const Differences<P> differences({pair[6], pair[7], pair[8]}, pair);
      P total(0);
      P term(0);
      for (const auto& [t2, factor] : nodes) {
        term = P(factor) * differences.MeanOfGaussian(P(t2));
        total = total + term;
      }
      Real* row = means.row(i);
      total.Store(row + j);
      if (j + P::kLanes <= i) continue;
      Real lanes[P::kLanes];
      term.Store(lanes);
      row[i] += lanes[i - j] / Real(kRatio - 1);
      std::fill(row + i + 1, row + j + P::kLanes, 0);
    }
  }
  return means;
}

// exp(-λr) / r = 2/√π ∫ exp(-t² r² - λ² / 4t²) dt, by the trapezoidal rule in log t. Each node is a
// positive definite kernel. Beyond the last one, only a cell's own mean is left, and falls as 1/t².
AnyPatchMeans MeansOnTarget(std::span<const GaussianCell> cells, double decay, double unit) {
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
    sum.nodes.emplace_back(t * t, unit / sum.unit * weight * t *
                                      std::exp(-std::pow(decay * sum.unit / (2 * t), 2)) *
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

AnyPatchMeans MeansBetweenCells(std::span<const GaussianCell> cells, double decay, double unit) {
  return HWY_DYNAMIC_DISPATCH(MeansOnTarget)(cells, decay, unit);
}

}  // namespace h2bem
#endif
