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
  const PairLanes<Real>& pairs;
  std::span<const FaceRule<Real>> rule;
  Real re[Pack<Real>::kLanes] = {};
  Real im[Pack<Real>::kLanes] = {};

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& green) {
    const Complex<Pack<Real>> mean = AsComplex(MeanOverPair<kIsDipole>(green, pairs.Load(), rule));
    mean.re.Store(re);
    mean.im.Store(im);
  }
};

template <class Real>
HWY_FLATTEN void IntegrateAs(const Integrand& integrand, const ClosePairList& list,
                             std::byte* entries, const Progress& progress) {
  using P = Pack<Real>;
  const Kernel& kernel = integrand.kernel;
  const SeriesCoefficients<Real> series = integrand.Series<Real>(list.adjacency);
  const std::span<const FaceRule<Real>> rule = PairRule<Real>(list.adjacency, list.level);
  for (size_t first = 0; first < list.pairs.size() && !progress.cancelled(); first += P::kLanes) {
    const std::span<const ClosePair> pairs = std::span(list.pairs).subspan(first);
    const PairLanes<Real> lanes(integrand.shapes, pairs);
    MeanTask<Real> task{lanes, rule};
    if (list.adjacency == Adjacency::kDisjoint) {
      WithGreen<P>(kernel, task);
    } else {
      WithSeries<P>(kernel, series, task);
    }
    for (size_t lane = 0; lane < std::min<size_t>(P::kLanes, pairs.size()); ++lane) {
      Real* entry = reinterpret_cast<Real*>(entries) + pairs[lane].target.offset;
      entry[0] = task.re[lane];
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
