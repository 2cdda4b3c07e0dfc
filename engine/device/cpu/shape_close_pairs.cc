#include <algorithm>
#include <span>

#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"
#include "engine/device/pair_results.h"
#include "engine/quadrature/singular/pair_moments.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/shape_close_pairs.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/device/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
class ShapeListIntegrator {
 public:
  ShapeListIntegrator(const Integrand& integrand, const ClosePairList& list)
      : integrand_(integrand),
        adjacency_(list.adjacency),
        rule_(PairRule<Real>(list.adjacency, list.level)),
        sum_(integrand.Sum<Real>()) {
    if (adjacency_ != Adjacency::kDisjoint) passes_ = integrand.Passes<Real>(adjacency_);
  }

  // Integrates as many pairs from the front as a pack has lanes.
  HWY_FLATTEN void Integrate(std::span<const ClosePair> pairs, Real* results) {
    const int count = static_cast<int>(std::min<size_t>(P::kLanes, pairs.size()));
    for (int lane = 0; lane < P::kLanes; ++lane) Gather(lane, pairs[std::min(lane, count - 1)]);
    WithPasses<P, Real>(integrand_.kernel, integrand_.traces(), adjacency_, *this);
    const bool is_complex = integrand_.kernel.is_complex();
    for (int lane = 0; lane < count; ++lane) {
      LocalMatrix<Complex<Real>> entries;
      H2BEM_UNROLL
      for (int i = 0; i < 9; ++i) {
        entries.at[i / 3][i % 3] = is_complex
                                       ? Complex<Real>{lanes_[2 * i][lane], lanes_[2 * i + 1][lane]}
                                       : Complex<Real>{lanes_[i][lane], 0};
      }
      StoreEntries(entries, sum_, is_complex, pairs[lane], integrand_.shapes.data(), results);
    }
  }

  template <TraceKind kTraces, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& green) {
    const ShapePair<P> pair = {pairs_.Load(), row_normals_.Load(), P::Load(areas_),
                               P::Load(orientations_)};
    const auto moments =
        SumPasses<P>(green, &passes_, adjacency_, OnAllFaces<kTraces, P, Real>{sum_, pair, rule_});
    StoreLanes(EntriesFromMoments<kTraces>(sum_, pair, moments), &lanes_[0][0], P::kLanes);
  }

 private:
  using P = Pack<Real>;

  void Gather(int lane, const ClosePair& listed) {
    const ShapePair<double> pair =
        MakeShapePair(integrand_.shapes[listed.row_triangle],
                      integrand_.shapes[listed.column_triangle], listed.order);
    pairs_.Set(lane, pair.triangles);
    row_normals_.Set(lane, pair.row_normal);
    areas_[lane] = Real(pair.areas);
    orientations_[lane] = Real(pair.orientation);
  }

  PairLanes<Real> pairs_;
  VectorLanes<Real> row_normals_;
  Real areas_[P::kLanes] = {};
  Real orientations_[P::kLanes] = {};
  Real lanes_[18][P::kLanes] = {};
  const Integrand& integrand_;
  Adjacency adjacency_;
  std::span<const FaceRule<Real>> rule_;
  KernelSum<Real> sum_;
  RadialPasses<Real> passes_;
};

template <class Real>
void IntegrateAs(const Integrand& integrand, const ClosePairList& list, std::byte* results,
                 const Progress& progress) {
  ShapeListIntegrator<Real> integrator(integrand, list);
  for (size_t first = 0; first < list.pairs.size() && !progress.cancelled();
       first += Pack<Real>::kLanes) {
    integrator.Integrate(std::span(list.pairs).subspan(first), reinterpret_cast<Real*>(results));
  }
}

void IntegrateShapeClosePairsOnTarget(const Integrand& integrand, const ClosePairList& list,
                                      std::byte* results, const Progress& progress) {
  (integrand.precision == Precision::kSingle
       ? IntegrateAs<float>
       : IntegrateAs<double>)(integrand, list, results, progress);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(IntegrateShapeClosePairsOnTarget);

void IntegrateShapeClosePairs(const Integrand& integrand, const ClosePairList& list,
                              std::byte* results, const Progress& progress) {
  HWY_DYNAMIC_DISPATCH(IntegrateShapeClosePairsOnTarget)(integrand, list, results, progress);
}

}  // namespace h2bem
#endif
