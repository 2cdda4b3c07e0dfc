// The Green's function as a power series, which near the singularity can be integrated term by
// term:
//
//   exp(iκr)/r = Σ_k c_k (|κ| r)^k / r,   c_k = (iκ/|κ|)^k / k!
//
// Term k is homogeneous in x - y, of degree k - 1, or k - 2 after a normal derivative. So its
// radial Sauter-Schwab integral is the same term times a moment of p(ξ).

#ifndef ENGINE_QUADRATURE_SINGULAR_RADIAL_SERIES_H_
#define ENGINE_QUADRATURE_SINGULAR_RADIAL_SERIES_H_

#include <array>
#include <type_traits>

#include "engine/base/number.h"
#include "engine/base/precision.h"
#include "engine/kernels/kernel.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// The largest |κ| r at which the series may be summed. Its terms grow to about exp(|κ| r) before
// they cancel.
H2BEM_INLINE constexpr double MaxSeriesPhase(Precision precision) {
  return precision == Precision::kSingle ? 4 : 12;
}

template <class Real>
struct SeriesCoefficients {
  static constexpr int kMaxTerms = 64;

  int terms = 0;
  Real scale = 0;                              // |κ|
  std::array<Complex<Real>, kMaxTerms> value;  // c_k times the radial moment.
  std::array<Complex<Real>, kMaxTerms> slope;  // The same times 1 - k.
};

// The values of a series in double precision, which it does not own.
struct SeriesView {
  const Complex<double>* value;
  int terms;
  double scale;
  bool has_vertex_moments = false;  // If not, it has no radial moments.
};

// The number of terms that give a relative error `error` up to |κ| r = `phase`.
H2BEM_INLINE int SeriesTerms(double phase, double error) {
  int k = 0;
  // The terms up to k = 3 stay, since they lead the imaginary part at low frequencies.
  for (double magnitude = 1; k < SeriesCoefficients<double>::kMaxTerms; magnitude *= phase / ++k) {
    if (magnitude == 0 || (k > 3 && k > phase && k * magnitude < error)) break;
  }
  return k;
}

// Returns enough terms for a relative error `error` up to the distance `reach`, or up to
// MaxSeriesPhase. Real is float or double.
template <class Real>
SeriesCoefficients<Real> MakeSeries(const Kernel& kernel, Adjacency adjacency, double reach,
                                    double error);

// The radial integral, with the members of a Green's function (see laplace.h).
template <class T, class Real, bool kComplex>
struct RadialSeries {
  using Result = std::conditional_t<kComplex, Complex<T>, T>;
  static constexpr bool kIsComplex = kComplex;

  const SeriesCoefficients<Real>* series;

  H2BEM_INLINE Result Sum(const Complex<Real>* coefficients, const T& r2) const {
    auto sum = Broadcast<Result, T>(coefficients[series->terms - 1]);
    for (int k = series->terms - 2; k >= 0; --k) {
      sum =
          (T(series->scale) * (r2 * InverseSqrt(r2))) * sum + Broadcast<Result, T>(coefficients[k]);
    }
    return sum;
  }

  H2BEM_INLINE Result Value(const T& r2) const {
    return Laplace<T>().Value(r2) * Sum(series->value.data(), r2);
  }

  H2BEM_INLINE Result Slope(const T& r2) const {
    return Laplace<T>().Slope(r2) * Sum(series->slope.data(), r2);
  }
};

// Does for touching pairs what WithGreen does for disjoint ones.
template <class T, class Real, class Task>
H2BEM_HOST_INLINE void WithSeries(const Kernel& kernel, const SeriesCoefficients<Real>& series,
                                  Task& task) {
  if (kernel.is_complex()) {
    WithLayer(kernel, RadialSeries<T, Real, true>{&series}, task);
  } else {
    WithLayer(kernel, RadialSeries<T, Real, false>{&series}, task);
  }
}

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_SINGULAR_RADIAL_SERIES_H_
