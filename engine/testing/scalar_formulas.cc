#include "engine/testing/scalar_formulas.h"

#include "engine/quadrature/pair_measures.h"
#include "engine/quadrature/regular/expansion.h"
#include "engine/quadrature/regular/shape_expansion.h"
#include "engine/quadrature/singular/pair_moments.h"
#include "engine/quadrature/singular/sauter_schwab.h"

namespace h2bem {
namespace {

struct MeanTask {
  const TrianglePair<double>& pair;
  std::span<const FaceRule<double>> rule;
  Complex<double> mean = {0, 0};

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    mean = AsComplex(MeanOverPair<kIsDipole>(green, pair, rule));
  }
};

struct ExpansionTask {
  const TrianglePair<double>& pair;
  Complex<double> mean = {0, 0};

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    mean = AsComplex(
        ExpandedMean<kIsDipole>(green, MomentsOf(pair.row), MomentsOf(pair.column), pair.normal));
  }
};

template <class Value>
Means<3> AsMeans(const LocalMatrix<Value>& matrix) {
  Means<3> means;
  for (int i = 0; i < 9; ++i) means.at[i / 3][i % 3] = AsComplex(matrix.at[i / 3][i % 3]);
  return means;
}

struct EntriesTask {
  KernelSum<double> sum;
  const ShapePair<double>& pair;
  Adjacency adjacency;
  std::span<const FaceRule<double>> rule;
  RadialPasses<double> passes = {};
  Means<3> entries = {};

  template <TraceKind kTraces, class Green>
  void Run(const Green& green) {
    entries = AsMeans(EntriesFromMoments<kTraces>(
        sum, pair,
        SumPasses<double>(green, &passes, adjacency,
                          OnAllFaces<kTraces, double, double>{sum, pair, rule})));
  }
};

struct ShapeExpansionTask {
  KernelSum<double> sum;
  ExpandedTriangle<double> row;
  ExpandedTriangle<double> column;
  Means<3> entries = {};

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    constexpr TraceKind kTraces = kIsDipole ? TraceKind::kDerivative : TraceKind::kValue;
    entries = AsMeans(ExpandedEntries<kTraces>(green, sum, row, column));
  }
};

struct RuleTask {
  TrianglePair<double> pair;
  int level;
  Means<3> means = {};

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    means = AsMeans(MeansOverPair<kIsDipole>(green, pair, level));
  }
};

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
  RuleTask task{Localize(row, column, CornerOrder()), level};
  WithGreen<double>(kernel, task);
  return task.means;
}

}  // namespace

std::complex<double> ScalarMean(const Kernel& kernel, const TrianglePair<double>& pair,
                                Adjacency adjacency, int level) {
  MeanTask task{pair, PairRule<double>(adjacency, level)};
  if (adjacency == Adjacency::kDisjoint) {
    WithGreen<double>(kernel, task);
  } else {
    WithSeries<double>(kernel, MakeSeries<double>(kernel, adjacency, Reach(pair), 1e-16), task);
  }
  return {task.mean.re, task.mean.im};
}

std::complex<double> ScalarExpandedMean(const Kernel& kernel, const TrianglePair<double>& pair) {
  ExpansionTask task{pair};
  WithGreen<double>(kernel, task);
  return {task.mean.re, task.mean.im};
}

Means<3> ScalarEntries(const Weights& weights, std::complex<double> wavenumber,
                       const ShapePair<double>& pair, Adjacency adjacency, int level) {
  const Kernel kernel = PairKernel(weights, wavenumber);
  EntriesTask task{MakeKernelSum<double>(weights, wavenumber), pair, adjacency,
                   PairRule<double>(adjacency, level)};
  if (adjacency != Adjacency::kDisjoint) {
    task.passes = MakeRadialPasses<double>(kernel, PairTraces(weights), adjacency,
                                           Reach(pair.triangles), 1e-16);
  }
  WithPasses<double, double>(kernel, PairTraces(weights), adjacency, task);
  return task.entries;
}

Means<3> ScalarExpandedEntries(const Weights& weights, std::complex<double> wavenumber,
                               const TriangleShape& row, const TriangleShape& column) {
  const auto expanded = [&](const TriangleShape& shape) {
    return ExpandedTriangle<double>::Of(ShapeTriangle<double>::Of(shape, row.centroid));
  };
  ShapeExpansionTask task{MakeKernelSum<double>(weights, wavenumber), expanded(row),
                          expanded(column)};
  WithGreen<double>(PairKernel(weights, wavenumber), task);
  return task.entries;
}

std::complex<double> ScalarKernel(const Weights& weights, std::complex<double> wavenumber,
                                  const SurfacePoint<double>& x, const SurfacePoint<double>& y) {
  const Helmholtz<double> green = {{wavenumber.real(), wavenumber.imag()}, true};
  const Complex<double> value =
      KernelAtPoints(green, MakeKernelSum<double>(weights, wavenumber), x, y);
  return {value.re, value.im};
}

AdaptiveFormulas ScalarFormulas() { return {Potentials<1>, Potentials<3>, MeansByRule}; }

Integral ScalarAdaptiveMean(const Kernel& kernel, const TriangleShape& row,
                            const TriangleShape& column, double error) {
  const Estimate<1> mean = AdaptiveMeans<1>(kernel, row, column, error, ScalarFormulas());
  return {{mean.value.at[0][0].re, mean.value.at[0][0].im}, mean.converged};
}

}  // namespace h2bem
