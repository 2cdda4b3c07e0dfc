#include <algorithm>
#include <span>

#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"
#include "engine/quadrature/singular/radial_series.h"
#include "engine/quadrature/singular/sauter_schwab.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/close_pairs.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// The means over one pack of pairs.
template <class Real>
struct MeanTask {
  using P = Pack<Real>;

  const PairLanes<Real>& pairs;
  std::span<const FaceRule<Real>> rule;
  Real re[Pack<Real>::kLanes] = {};
  Real im[Pack<Real>::kLanes] = {};

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& green) {
    const TrianglePair<P> pair = pairs.Load();
    typename Green::Result mean{};
    for (const FaceRule<Real>& face : rule) mean = mean + OverFace<kIsDipole>(green, pair, face);
    AsComplex(mean).re.Store(re);
    AsComplex(mean).im.Store(im);
  }

  // It is MeanOverFace, with |x - y|² = |x|² - 2 x · y + |y|², which takes a third of the steps.
  // The terms hardly cancel, since a rule serves no gap that is far smaller than the triangles.
  template <bool kIsDipole, class Green>
  HWY_INLINE Green::Result OverFace(const Green& green, const TrianglePair<P>& pair,
                                    const FaceRule<Real>& face) const {
    const LocalTriangle<P>& column = pair.column;
    P squares[kRuleSizes.back().points];
    for (size_t q = 0; q < face.column.size(); ++q) {
      const Vector3<P> y =
          P(face.column[q].b) * column.to_second + P(face.column[q].c) * column.to_third;
      squares[q] = Dot(y, y);
    }
    typename Green::Result mean{};
    size_t first = 0;
    for (; first + kRows <= face.row.size(); first += kRows)
      AddRows<kRows, kIsDipole>(green, pair, &face.row[first], face.column, squares, mean);
    for (; first < face.row.size(); ++first)
      AddRows<1, kIsDipole>(green, pair, &face.row[first], face.column, squares, mean);
    return P(RadialSum<kIsDipole, Green, P>::Factor()) * mean;
  }

  // So many points of the row go together, to overlap their latencies.
  static constexpr int kRows = 3;

  template <int kCount, bool kIsDipole, class Green>
  HWY_INLINE static void AddRows(const Green& green, const TrianglePair<P>& pair,
                                 const RulePoint<Real>* points,
                                 std::span<const RulePoint<Real>> column, const P* squares,
                                 Green::Result& mean) {
    P square[kCount];
    P of_b[kCount];
    P of_c[kCount];
    P weights[kCount];
    H2BEM_UNROLL
    for (int i = 0; i < kCount; ++i) {
      const Vector3<P> x = pair.row.At(P(points[i].b), P(points[i].c)) - pair.column.first;
      square[i] = Dot(x, x);
      of_b[i] = P(-2) * Dot(x, pair.column.to_second);
      of_c[i] = P(-2) * Dot(x, pair.column.to_third);
      weights[i] = kIsDipole ? P(points[i].weight) * Dot(pair.normal, x) : P(points[i].weight);
    }
    RadialSum<kIsDipole, Green, P> inner[kCount];
    for (const RulePoint<Real>& q : column) {
      H2BEM_UNROLL
      for (int i = 0; i < kCount; ++i)
        inner[i].Add(green, P(q.weight),
                     (square[i] + *squares) + P(q.b) * of_b[i] + P(q.c) * of_c[i]);
      ++squares;
    }
    H2BEM_UNROLL
    for (int i = 0; i < kCount; ++i) mean = mean + weights[i] * inner[i].scaled();
  }
};

template <class Real>
HWY_FLATTEN void IntegrateAs(const Integrand& integrand, const ClosePairList& list,
                             std::byte* entries, const Progress& progress) {
  using P = Pack<Real>;
  const Kernel& kernel = integrand.kernel;
  const SeriesCoefficients<Real> series = integrand.Series<Real>(list.adjacency);
  const std::span<const FaceRule<Real>> rule = PairRule<Real>(list.adjacency, list.level);
  // Laplace's series has one term, which only scales the kernel.
  const bool is_disjoint = list.adjacency == Adjacency::kDisjoint;
  const bool sums_series = !is_disjoint && kernel.wavenumber != 0.0;
  const Real factor =
      is_disjoint || sums_series ? 1 : (kernel.is_dipole() ? series.slope : series.value)[0].re;
  for (size_t first = 0; first < list.pairs.size() && !progress.cancelled(); first += P::kLanes) {
    const std::span<const ClosePair> pairs = std::span(list.pairs).subspan(first);
    const PairLanes<Real> lanes(integrand.shapes, pairs);
    MeanTask<Real> task{lanes, rule};
    if (!sums_series) {
      WithGreen<P>(kernel, task);
    } else {
      WithSeries<P>(kernel, series, task);
    }
    for (size_t lane = 0; lane < std::min<size_t>(P::kLanes, pairs.size()); ++lane) {
      Real* entry = reinterpret_cast<Real*>(entries) + pairs[lane].target.offset;
      entry[0] = factor * task.re[lane];
      if (kernel.is_complex()) entry[pairs[lane].target.part_stride] = task.im[lane];
    }
  }
}

void IntegrateClosePairsOnTarget(const Integrand& integrand, const ClosePairList& list,
                                 std::byte* entries, const Progress& progress) {
  (integrand.precision == Precision::kSingle
       ? IntegrateAs<float>
       : IntegrateAs<double>)(integrand, list, entries, progress);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(IntegrateClosePairsOnTarget);

void IntegrateClosePairs(const Integrand& integrand, const ClosePairList& list, std::byte* entries,
                         const Progress& progress) {
  HWY_DYNAMIC_DISPATCH(IntegrateClosePairsOnTarget)(integrand, list, entries, progress);
}

}  // namespace h2bem
#endif
