#ifndef ENGINE_KERNELS_HELMHOLTZ_H_
#define ENGINE_KERNELS_HELMHOLTZ_H_

#include <numbers>

#include "engine/base/number.h"
#include "engine/kernels/laplace.h"
#include "engine/kernels/yukawa.h"

namespace h2bem {

// g = exp(iκr)/r. See laplace.h for the members. Curvature is reached through At.
template <class T>
struct Helmholtz {
  using Result = Complex<T>;
  static constexpr bool kIsComplex = true;

  Complex<T> wavenumber;  // κ
  bool is_damped;         // Whether Im κ is not 0.

  H2BEM_INLINE Helmholtz InUnit(const T& unit) const { return {unit * wavenumber, is_damped}; }

  // exp(iκr).
  H2BEM_INLINE Result Wave(const T& r) const {
    const Result phase = CisPi((T(std::numbers::inv_pi) * wavenumber.re) * r);
    // GCC would copy a chosen Result in halves of a vector, and reading those back stalls.
    return (is_damped ? Damping(wavenumber.im * r) : T(1)) * phase;
  }

  // The ratio of Value, or of Slope, to Laplace's.
  template <bool kOfSlope>
  H2BEM_INLINE Result OverLaplace(const T& r) const {
    if constexpr (kOfSlope) {
      return Result{T(1) + r * wavenumber.im, -(r * wavenumber.re)} * Wave(r);
    } else {
      return Wave(r);
    }
  }

  // -iκr.
  H2BEM_INLINE Result Exponent(const T& r2) const {
    return (r2 * InverseSqrt(r2)) * Result{wavenumber.im, -wavenumber.re};
  }

  // The function at one distance, with exp(iκr) computed once: see AtDistance.
  struct WithWave {
    const Helmholtz& green;
    Result wave;

    H2BEM_INLINE Result Value(const T& r2) const { return Laplace<T>().Value(r2) * wave; }

    H2BEM_INLINE Result Slope(const T& r2) const {
      const Result s = green.Exponent(r2);
      return Laplace<T>().Slope(r2) * (Result{T(1) + s.re, s.im} * wave);
    }

    H2BEM_INLINE Result Curvature(const T& r2) const {
      const Result s = green.Exponent(r2);
      return Laplace<T>().Curvature(r2) *
             ((Result{T(1) + s.re, s.im} + T(1.0 / 3) * (s * s)) * wave);
    }

    template <class Sum>
    H2BEM_INLINE Result Derivatives(const T& r2, const Sum& sum) const {
      return sum.At(green.Exponent(r2)) * Value(r2);
    }
  };

  H2BEM_INLINE WithWave At(const T& r2) const { return {*this, Wave(r2 * InverseSqrt(r2))}; }
  H2BEM_INLINE Result Value(const T& r2) const { return At(r2).Value(r2); }
  H2BEM_INLINE Result Slope(const T& r2) const { return At(r2).Slope(r2); }

  template <class Sum>
  H2BEM_INLINE Result Derivatives(const T& r2, const Sum& sum) const {
    return At(r2).Derivatives(r2, sum);
  }
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_HELMHOLTZ_H_
