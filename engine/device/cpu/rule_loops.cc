#include "engine/device/cpu/rule_loops.h"

#include <algorithm>

#include "engine/base/padding.h"
#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/quadrature/singular/pair_moments.h"
#include "engine/quadrature/singular/potential_chain.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/rule_loops.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// A rule's b, c and weights, each in an array of its own. The points that pad it have no weight.
template <class Real>
class RuleLanes {
 public:
  explicit RuleLanes(const PointList& rule) : size_(PadToLanes(std::ssize(rule))) {
    thread_local Scratch scratch;
    numbers_ = scratch.Get<Real>(3 * size_);
    for (int64_t i = 0; i < size_; ++i) {
      const RulePoint<double>& point = rule[std::min(i, std::ssize(rule) - 1)];
      numbers_[i] = static_cast<Real>(point.b);
      numbers_[size_ + i] = static_cast<Real>(point.c);
      numbers_[2 * size_ + i] = static_cast<Real>(i < std::ssize(rule) ? point.weight : 0);
    }
  }

  std::array<Pack<Real>, 3> Load(int64_t first) const {
    return {Pack<Real>::Load(numbers_ + first), Pack<Real>::Load(numbers_ + size_ + first),
            Pack<Real>::Load(numbers_ + 2 * size_ + first)};
  }

 private:
  int64_t size_;
  Real* numbers_;
};

// It is ToColumnPoint, where all lanes have the same column.
template <class Real>
struct ToPlacedPoint {
  const Vector3<Real>* points;

  Vector3<Pack<Real>> operator()(const Vector3<Pack<Real>>& x, size_t q) const {
    return x - Cast<Pack<Real>>(points[q]);
  }
};

template <class Real>
struct ProductTask {
  using P = Pack<Real>;

  // Each lane has a row without extent, at its point.
  template <class Visit>
  void ForEachPack(const Visit& visit) const {
    const TrianglePair<P> triangles = Cast<P>(pair.triangles);
    const Vector3<P> zero = {P(0), P(0), P(0)};
    for (int64_t first = 0; first < row_points; first += P::kLanes) {
      const auto [b, c, weight] = row_rule.Load(first);
      visit(
          TrianglePair<P>{{triangles.row.At(b, c), zero, zero}, triangles.column, triangles.normal},
          b, c, weight);
    }
  }

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& green) {
    typename Green::Result mean{};
    ForEachPack([&](const TrianglePair<P>& points, const P& /*b*/, const P& /*c*/,
                    const P& weight) HWY_ATTR {
      const Vector3<P> x = points.row.first - points.column.first;
      typename Green::Result inner{};
      for (size_t q = 0; q < face.column.size(); ++q)
        inner = inner + P(face.column[q].weight) * RadialFactor<kIsDipole>(green, columns(x, q));
      mean = mean + (kIsDipole ? weight * Dot(points.normal, x) : weight) * inner;
    });
    entries.at[0][0] = {AsComplex(mean).re.Sum(), AsComplex(mean).im.Sum()};
  }

  template <TraceKind kTraces, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& green) {
    const ShapePair<P> shapes = Cast<P>(pair);
    PairMoments<typename Green::Result> moments = {};
    ForEachPack(
        [&](const TrianglePair<P>& points, const P& b, const P& c, const P& weight) HWY_ATTR {
          PairMoments<typename Green::Result> at_points = {};
          AddFace<kTraces>(green, sum, ShapePair<P>{points, shapes.row_normal, P(1), P(1)}, face,
                           columns, at_points);
          const P weights[3] = {weight, weight * b, weight * c};
          H2BEM_UNROLL
          for (int i = 0; i < 9; ++i) {
            auto& moment = moments.of_kernel.at[i / 3][i % 3];
            moment = moment + weights[i / 3] * at_points.of_kernel.at[0][i % 3];
          }
          moments.of_value = moments.of_value + weight * at_points.of_value;
        });
    const auto lanes = EntriesFromMoments<kTraces>(sum, shapes, moments);
    H2BEM_UNROLL
    for (int i = 0; i < 9; ++i) {
      const Complex<P> entry = AsComplex(lanes.at[i / 3][i % 3]);
      entries.at[i / 3][i % 3] = {entry.re.Sum(), Green::kIsComplex ? entry.im.Sum() : 0};
    }
  }

  KernelSum<Real> sum;
  const ShapePair<double>& pair;
  RuleLanes<Real> row_rule;
  int64_t row_points;
  FaceRule<Real> face;
  ToPlacedPoint<Real> columns;
  Means<3> entries = {};
};

template <class Real>
HWY_FLATTEN Means<3> ByRulesAs(const Integrand& integrand, const KernelSum<double>& sum,
                               const ShapePair<double>& pair, const PointList& row_rule,
                               const PointList& column_rule) {
  static constexpr RulePoint<Real> kOnePoint = {0, 0, 1};
  thread_local Scratch scratch;
  const std::span columns(scratch.Get<RulePoint<Real>>(std::ssize(column_rule)),
                          column_rule.size());
  thread_local Scratch of_points;
  auto* points = of_points.Get<Vector3<Real>>(std::ssize(column_rule));
  const LocalTriangle<double>& column = pair.triangles.column;
  for (size_t i = 0; const auto& [b, c, weight] : column_rule) {
    points[i] = Cast<Real>(b * column.to_second + c * column.to_third);
    columns[i++] = {static_cast<Real>(b), static_cast<Real>(c), static_cast<Real>(weight)};
  }
  const auto round = [](const Complex<double>& weight) {
    return Complex<Real>{static_cast<Real>(weight.re), static_cast<Real>(weight.im)};
  };
  const KernelSum<Real> rounded = {
      round(sum.single), round(sum.dipole),  round(sum.adjoint), round(sum.hypersingular),
      round(sum.mass),   round(sum.normals), sum.has_curls};
  ProductTask<Real> task = {
      rounded, pair, RuleLanes<Real>(row_rule), std::ssize(row_rule), {{&kOnePoint, 1}, columns},
      {points}};
  if (integrand.is_p0_layer()) {
    WithGreen<Pack<Real>>(integrand.kernel, task);
  } else {
    WithTraces<ProductTask<Real>> with_traces{integrand.traces(), task};
    WithGreen<Pack<Real>>(integrand.kernel, with_traces);
  }
  return task.entries;
}

Means<3> ByRulesOnTarget(const Integrand& integrand, const KernelSum<double>& sum,
                         const ShapePair<double>& pair, const PointList& row_rule,
                         const PointList& column_rule) {
  return (integrand.precision == Precision::kSingle
              ? ByRulesAs<float>
              : ByRulesAs<double>)(integrand, sum, pair, row_rule, column_rule);
}

template <bool kIsLinear, bool kHasSlopes>
HWY_FLATTEN ChainMeans AverageAs(const LocalTriangle<double>& outer, const PointList& rule,
                                 const SourceTriangle& source, int first,
                                 std::span<const double> coefficients) {
  using P = Pack<double>;
  constexpr int kShapes = kIsLinear ? 3 : 1;
  constexpr int kSums = (kHasSlopes ? 3 : 1) * kShapes * kShapes;
  const RuleLanes<double> lanes(rule);
  // No store can change this copy, so its scalar products are found once.
  const SourceTriangle own = source;
  P sums[kSums];
  for (P& sum : sums) sum = P(0);
  for (int64_t i = 0; i < std::ssize(rule); i += P::kLanes) {
    const auto [b, c, weight] = lanes.Load(i);
    const ChainPotentials<P> here =
        SumChain<kIsLinear, kHasSlopes>(own, first, coefficients, Cast<P>(outer).At(b, c));
    const P weights[3] = {weight, weight * b, weight * c};
    H2BEM_UNROLL
    for (int k = 0; k < kSums; ++k) {
      const int layer = k / (kShapes * kShapes);
      const P* values =
          layer == 0 ? here.value : (layer == 1 ? here.along_source : here.along_target);
      sums[k] = sums[k] + weights[k / kShapes % kShapes] * values[k % kShapes];
    }
  }
  ChainMeans means = {};
  for (int k = 0; k < kSums; ++k)
    means[k / (kShapes * kShapes)].at[k / kShapes % kShapes][k % kShapes] = sums[k].Sum();
  return means;
}

ChainMeans AverageOnTarget(const LocalTriangle<double>& outer, const PointList& rule,
                           const SourceTriangle& source, int first,
                           std::span<const double> coefficients, bool is_linear) {
  const auto average = is_linear
                           ? (source.is_dipole ? AverageAs<true, true> : AverageAs<true, false>)
                           : (source.is_dipole ? AverageAs<false, true> : AverageAs<false, false>);
  return average(outer, rule, source, first, coefficients);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(ByRulesOnTarget);
HWY_EXPORT(AverageOnTarget);

Means<3> IntegrateByRules(const Integrand& integrand, const KernelSum<double>& sum,
                          const ShapePair<double>& pair, const PointList& row_rule,
                          const PointList& column_rule) {
  return HWY_DYNAMIC_DISPATCH(ByRulesOnTarget)(integrand, sum, pair, row_rule, column_rule);
}

ChainMeans AverageChain(const LocalTriangle<double>& outer, const PointList& rule,
                        const SourceTriangle& source, int first,
                        std::span<const double> coefficients, bool is_linear) {
  return HWY_DYNAMIC_DISPATCH(AverageOnTarget)(outer, rule, source, first, coefficients, is_linear);
}

}  // namespace h2bem
#endif
