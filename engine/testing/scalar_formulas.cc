#include "engine/testing/scalar_formulas.h"

#include <utility>

#include "engine/quadrature/pair_measures.h"
#include "engine/quadrature/regular/expansion.h"
#include "engine/quadrature/regular/shape_expansion.h"
#include "engine/quadrature/singular/pair_moments.h"
#include "engine/quadrature/singular/sauter_schwab.h"

namespace h2bem {
namespace {

// Makes a task for WithGreen and its like from a lambda that takes the arguments of Run.
template <class Body>
class LambdaTask {
 public:
  explicit LambdaTask(Body body) : body_(std::move(body)) {}

  template <auto kChoice, class Green>
  void Run(const Green& green) {
    body_.template operator()<kChoice>(green);
  }

 private:
  Body body_;
};

std::complex<double> AsStandard(const Complex<double>& value) { return {value.re, value.im}; }

template <class Value>
Means<3> AsMeans(const LocalMatrix<Value>& matrix) {
  Means<3> means;
  for (int i = 0; i < 9; ++i) means.at[i / 3][i % 3] = AsComplex(matrix.at[i / 3][i % 3]);
  return means;
}

template <int kShapes>
SampleBatch<kShapes> Potentials(const SourceTriangle& source, const SeriesView& series,
                                const Vector3<Batch>& points) {
  SampleBatch<kShapes> values;
  for (int i = 0; i < kBatch; ++i) {
    const Sample<double, kShapes> sample =
        ShapePotentials<kShapes>(source, series, Vec3{points.x[i], points.y[i], points.z[i]});
    for (size_t part = 0; part < sample.size(); ++part) values[part].Set(i, sample[part]);
  }
  return values;
}

Means<3> MeansByRule(const Kernel& kernel, const TriangleShape& row, const TriangleShape& column,
                     int level) {
  // With areas of 1, the entries are the means.
  const ShapePair<double> pair = {Localize(row, column, CornerOrder()), column.normal, 1, 1};
  return ScalarEntries(kernel.is_dipole() ? Term::kDoubleLayer : Term::kSingleLayer,
                       kernel.wavenumber, pair, Adjacency::kDisjoint, level);
}

}  // namespace

std::complex<double> ScalarMean(const Kernel& kernel, const TrianglePair<double>& pair,
                                Adjacency adjacency, int level) {
  Complex<double> mean = {0, 0};
  LambdaTask task([&]<bool kIsDipole>(const auto& green) {
    mean = AsComplex(MeanOverPair<kIsDipole>(green, pair, PairRule<double>(adjacency, level)));
  });
  if (adjacency == Adjacency::kDisjoint) {
    WithGreen<double>(kernel, task);
  } else {
    WithSeries<double>(kernel, MakeSeries<double>(kernel, adjacency, Reach(pair), 1e-16), task);
  }
  return AsStandard(mean);
}

std::complex<double> ScalarExpandedMean(const Kernel& kernel, const TrianglePair<double>& pair) {
  Complex<double> mean = {0, 0};
  LambdaTask task([&]<bool kIsDipole>(const auto& green) {
    mean = AsComplex(
        ExpandedMean<kIsDipole>(green, MomentsOf(pair.row), MomentsOf(pair.column), pair.normal));
  });
  WithGreen<double>(kernel, task);
  return AsStandard(mean);
}

Means<3> ScalarEntries(const Weights& weights, std::complex<double> wavenumber,
                       const ShapePair<double>& pair, Adjacency adjacency, int level) {
  const Kernel kernel = PairKernel(weights, wavenumber);
  const auto sum = MakeKernelSum<double>(weights, wavenumber);
  RadialPasses<double> passes = {};
  if (adjacency != Adjacency::kDisjoint) {
    passes = MakeRadialPasses<double>(kernel, PairTraces(weights), adjacency, Reach(pair.triangles),
                                      1e-16);
  }
  Means<3> entries = {};
  LambdaTask task([&]<TraceKind kTraces>(const auto& green) {
    const OnAllFaces<kTraces, double, double> on_faces = {sum, pair,
                                                          PairRule<double>(adjacency, level)};
    const auto moments = SumPasses<double>(green, &passes, adjacency, on_faces);
    entries = AsMeans(EntriesFromMoments<kTraces>(sum, pair, moments));
  });
  WithPasses<double, double>(kernel, PairTraces(weights), adjacency, task);
  return entries;
}

Means<3> ScalarExpandedEntries(const Weights& weights, std::complex<double> wavenumber,
                               const TriangleShape& row, const TriangleShape& column) {
  const auto expanded = [&](const TriangleShape& shape) {
    return ExpandedTriangle<double>::Of(ShapeTriangle<double>::Of(shape, row.centroid));
  };
  const auto sum = MakeKernelSum<double>(weights, wavenumber);
  Means<3> entries = {};
  LambdaTask task([&]<bool kIsDipole>(const auto& green) {
    constexpr TraceKind kTraces = kIsDipole ? TraceKind::kDerivative : TraceKind::kValue;
    entries = AsMeans(ExpandedEntries<kTraces>(green, sum, expanded(row), expanded(column)));
  });
  WithGreen<double>(PairKernel(weights, wavenumber), task);
  return entries;
}

std::complex<double> ScalarKernel(const Weights& weights, std::complex<double> wavenumber,
                                  const SurfacePoint<double>& x, const SurfacePoint<double>& y) {
  const Helmholtz<double> green = {{wavenumber.real(), wavenumber.imag()}, true};
  return AsStandard(KernelAtPoints(green, MakeKernelSum<double>(weights, wavenumber), x, y));
}

AdaptiveFormulas ScalarFormulas() { return {Potentials<1>, Potentials<3>, MeansByRule}; }

Integral ScalarAdaptiveMean(const Kernel& kernel, const TriangleShape& row,
                            const TriangleShape& column, double error) {
  const Estimate<1> mean = AdaptiveMeans<1>(kernel, row, column, error, ScalarFormulas());
  return {AsStandard(mean.value.at[0][0]), mean.converged};
}

}  // namespace h2bem
