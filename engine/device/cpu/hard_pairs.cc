#include <algorithm>
#include <array>
#include <span>

#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"
#include "engine/device/host_results.h"
#include "engine/quadrature/adaptive/adaptive_pair.h"
#include "engine/quadrature/singular/pair_moments.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/hard_pairs.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using P = Pack<double>;

// Loads b, c and the weight of the rule's points from `first` on. Spare lanes have no weight.
std::array<P, 3> PointsInLanes(std::span<const RulePoint<double>> rule, size_t first) {
  double b[P::kLanes];
  double c[P::kLanes];
  double weight[P::kLanes];
  for (size_t lane = 0; lane < P::kLanes; ++lane) {
    const RulePoint<double>& point = rule[std::min(first + lane, rule.size() - 1)];
    b[lane] = point.b;
    c[lane] = point.c;
    weight[lane] = first + lane < rule.size() ? point.weight : 0;
  }
  return {P::Load(b), P::Load(c), P::Load(weight)};
}

// Integrates one pair. Each lane takes one point of the row's rule, as a row without extent.
struct RuleTask {
  const TrianglePair<double>& pair;
  int level;
  Means<3> means = {};

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& green) {
    constexpr TraceKind kTraces = kIsDipole ? TraceKind::kDerivative : TraceKind::kValue;
    const auto sum = MakeKernelSum<double>(kIsDipole ? Term::kDoubleLayer : Term::kSingleLayer, 0);
    const TrianglePair<P> triangles = Cast<P>(pair);
    const std::span<const RulePoint<double>> rule = TriangleRule<double>(level);
    const FaceRule<double> from_point = {TriangleRule<double>(0), rule};
    const Vector3<P> zero = {P(0), P(0), P(0)};
    ShapePair<P> points = {triangles, triangles.normal, P(1), P(1)};
    PairMoments<typename Green::Result> moments = {};
    for (size_t first = 0; first < rule.size(); first += P::kLanes) {
      const auto [b, c, weight] = PointsInLanes(rule, first);
      points.triangles.row = {triangles.row.At(b, c), zero, zero};
      PairMoments<typename Green::Result> at_points = {};
      AddFace<kTraces>(green, sum, points, from_point, at_points);
      const P weights[3] = {weight, weight * b, weight * c};
      for (int i = 0; i < 9; ++i) {
        auto& moment = moments.of_kernel.at[i / 3][i % 3];
        moment = moment + weights[i / 3] * at_points.of_kernel.at[0][i % 3];
      }
    }
    points.triangles = triangles;
    const auto lanes = EntriesFromMoments<kTraces>(sum, points, moments);
    for (int i = 0; i < 9; ++i) {
      const Complex<P> mean = AsComplex(lanes.at[i / 3][i % 3]);
      means.at[i / 3][i % 3] = {mean.re.Sum(), mean.im.Sum()};
    }
  }
};

HWY_FLATTEN Means<3> MeansByRule(const Kernel& kernel, const TriangleShape& row,
                                 const TriangleShape& column, int level) {
  const TrianglePair<double> pair = Localize(row, column, CornerOrder());
  RuleTask task{pair, level};
  WithGreen<P>(kernel, task);
  return task.means;
}

template <int kShapes>
HWY_FLATTEN SampleBatch<kShapes> Potentials(const SourceTriangle& source, const SeriesView& series,
                                            const Vector3<Batch>& points) {
  SampleBatch<kShapes> values;
  for (int i = 0; i < kBatch; i += P::kLanes) {
    const Vector3<P> p = {P::Load(&points.x[i]), P::Load(&points.y[i]), P::Load(&points.z[i])};
    const Sample<P, kShapes> sample = ShapePotentials<kShapes>(source, series, p);
    for (size_t part = 0; part < sample.size(); ++part) {
      sample[part].re.Store(&values[part].re[i]);
      sample[part].im.Store(&values[part].im[i]);
    }
  }
  return values;
}

AdaptiveFormulas AdaptiveFormulasOnTarget() { return {Potentials<1>, Potentials<3>, MeansByRule}; }

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(AdaptiveFormulasOnTarget);

Estimate<3> IntegrateAdaptively(const Integrand& integrand, const ClosePair& pair) {
  return AdaptiveResult(integrand, pair, HWY_DYNAMIC_DISPATCH(AdaptiveFormulasOnTarget)());
}

}  // namespace h2bem
#endif
