#include "engine/quadrature/singular/radial_series.h"

#include <algorithm>
#include <complex>

#include "engine/quadrature/singular/sauter_schwab.h"

namespace h2bem {

template <class Real>
SeriesCoefficients<Real> MakeSeries(const Kernel& kernel, Adjacency adjacency, double reach,
                                    double error) {
  const double scale = std::abs(kernel.wavenumber);
  // Adaptive quadrature may stretch a series beyond its usual limit, as far as there are terms.
  const bool has_terms = kPrecisionOf<Real> == Precision::kDouble &&
                         SeriesTerms(scale * reach, error) < SeriesCoefficients<Real>::kMaxTerms;
  const double phase =
      has_terms ? scale * reach : std::min(scale * reach, MaxSeriesPhase(kPrecisionOf<Real>));
  const std::complex<double> step =
      scale > 0 ? std::complex<double>(0, 1) * (kernel.wavenumber / scale) : 0;

  SeriesCoefficients<Real> series{};
  series.scale = Real(scale);
  std::complex<double> coefficient = 1;
  series.terms = SeriesTerms(phase, error);
  for (int k = 0; k < series.terms; ++k) {
    // A triangle has no double layer on itself, where that moment would diverge.
    const double moment = kernel.is_dipole() && adjacency == Adjacency::kIdentical
                              ? 0
                              : RadialMoment(adjacency, k - (kernel.is_dipole() ? 2 : 1));
    series.value[k] = {Real(moment * coefficient.real()), Real(moment * coefficient.imag())};
    series.slope[k] = Real(1 - k) * series.value[k];
    coefficient *= step / (k + 1.0);
  }
  return series;
}

template SeriesCoefficients<float> MakeSeries(const Kernel&, Adjacency, double, double);
template SeriesCoefficients<double> MakeSeries(const Kernel&, Adjacency, double, double);

}  // namespace h2bem
